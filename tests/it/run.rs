//! Runs the program in a folder of its own, and reads what it writes.

use std::path::PathBuf;
use std::process::{Command, Output};

use glam::{DMat4, DVec3};
use serde_json::Value;

/// The backends that every test machine has; empty leaves the choice to wgpu.
pub const BACKENDS: &[&str] = if cfg!(target_os = "linux") { &["vulkan", "gl"] } else { &[""] };

pub struct Run {
    folder: tempfile::TempDir,
    backend: &'static str,
}

#[derive(PartialEq)]
pub struct Picture<Pixel> {
    pub width: usize,
    pub pixels: Vec<Pixel>,
}

impl<Pixel: Copy + PartialEq> Picture<Pixel> {
    pub fn at(&self, x: usize, y: usize) -> Pixel {
        self.pixels[y * self.width + x]
    }

    pub fn share_unlike(&self, other: &Self) -> f64 {
        assert_eq!(self.pixels.len(), other.pixels.len());
        self.pixels.iter().zip(&other.pixels).filter(|(a, b)| a != b).count() as f64 / self.pixels.len() as f64
    }
}

impl Run {
    pub fn new() -> Self {
        Self::on("")
    }

    pub fn on(backend: &'static str) -> Self {
        Self { folder: tempfile::tempdir().unwrap(), backend }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn file_count(&self) -> usize {
        std::fs::read_dir(self.folder.path()).unwrap().count()
    }

    /// With no display. `arguments` are split as a shell would.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_nearfar"));
        command
            .args(shlex::split(arguments).unwrap())
            .current_dir(&self.folder)
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .env_remove("RUST_LOG");
        if !self.backend.is_empty() {
            command.env("WGPU_BACKEND", self.backend);
        }
        command
    }

    pub fn text(&self, arguments: &str) -> String {
        let Output { status, stdout, stderr } = self.command(arguments).output().unwrap();
        assert!(status.success(), "{arguments}: {}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stdout).unwrap()
    }

    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{arguments} --json"))).unwrap()
    }

    /// Expects exit status `code`, a message with `words` in it, and no new file.
    pub fn fails(&self, arguments: &str, code: i32, words: &str) {
        let files = self.file_count();
        let Output { status, stdout, stderr } = self.command(arguments).output().unwrap();
        let message = String::from_utf8_lossy(&stderr);
        assert!(status.code() == Some(code) && message.contains(words), "{arguments}: {status}: {message}");
        assert!(stdout.is_empty() && self.file_count() == files, "{arguments}");
    }

    /// The side of a cell of the grid that vertices snap to, in pixels; 0 where snapping does not reach depth.
    pub fn snapping_grid(&self) -> f64 {
        self.json("gpu")["subpixel_bits"].as_f64().map_or(0.0, |bits| 0.5_f64.powf(bits))
    }

    pub fn png(&self, name: &str) -> Picture<[u8; 3]> {
        let mut reader = png::Decoder::new(std::io::Cursor::new(self.read(name))).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).unwrap();
        let pixels = bytes.chunks(frame.color_type.samples()).map(|pixel| [pixel[0], pixel[1], pixel[2]]).collect();
        Picture { width: frame.width as usize, pixels }
    }

    pub fn render(&self, settings: &str) -> Picture<[u8; 3]> {
        self.text(&format!("render {settings} -o out.png"));
        self.png("out.png")
    }

    /// Top row first, unlike the file.
    pub fn depth(&self, settings: &str) -> Picture<f32> {
        self.text(&format!("render {settings} -o out.png --depth-out out.pfm"));
        let bytes = self.read("out.pfm");
        let parts: Vec<&[u8]> = bytes.splitn(4, |&byte| byte == b'\n').collect();
        assert_eq!([parts[0], parts[2]], [&b"Pf"[..], b"-1.0"]);
        let width: usize = std::str::from_utf8(parts[1]).unwrap().split(' ').next().unwrap().parse().unwrap();
        Picture {
            width,
            pixels: parts[3]
                .chunks(4 * width)
                .rev()
                .flat_map(|row| row.as_chunks().0)
                .map(|&bytes| f32::from_le_bytes(bytes))
                .collect(),
        }
    }
}

pub fn matrix(rows: &Value) -> DMat4 {
    DMat4::from_cols_array_2d(&serde_json::from_value(rows.clone()).unwrap()).transpose()
}

pub fn vector(parts: &Value) -> DVec3 {
    serde_json::from_value(parts.clone()).unwrap()
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}
