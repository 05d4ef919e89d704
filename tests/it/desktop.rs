//! A private X server, or a Wayland compositor, with nearfar's window on it.

use std::io::{BufRead, BufReader};
use std::os::unix::fs::PermissionsExt;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::run::Run;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Server {
    X11,
    /// Weston inside the X server, which lets real key presses reach a Wayland window.
    NestedWayland,
    HeadlessWayland,
}

pub struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        // Asked politely, a server removes its sockets.
        let _ = Command::new("kill").arg(self.0.id().to_string()).stderr(Stdio::null()).status();
        let _ = self.0.wait();
    }
}

/// Fields drop in order, so the window goes before its servers.
pub struct Desktop {
    nearfar: Process,
    _compositor: Option<Process>,
    _x_server: Process,
    pub display: String,
    /// The X window that takes the input; empty with a headless compositor.
    pub window: String,
    pub run: Run,
}

/// The limit is there only to end a test that hangs.
pub fn wait_until(mut done: impl FnMut() -> bool, describe: impl Fn() -> String) {
    let began = Instant::now();
    while !done() {
        assert!(began.elapsed() < Duration::from_secs(90), "gave up waiting: {}", describe());
        std::thread::sleep(Duration::from_millis(20));
    }
}

pub fn spawn(command: &mut Command) -> Process {
    Process(
        command
            .spawn()
            .unwrap_or_else(|error| panic!("{command:?}: {error}; scripts/test installs what the tests need")),
    )
}

/// And the name of its display.
pub fn x_server() -> (Process, String) {
    let mut server = spawn(
        Command::new("Xvfb")
            .args(["-displayfd", "1", "-noreset", "-nolisten", "tcp", "-screen", "0", "2600x1500x24"])
            .stdout(Stdio::piped())
            .stderr(Stdio::null()),
    );
    let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    (server, format!(":{number}"))
}

impl Desktop {
    pub fn open(server: Server, backend: &'static str, scale: u32, settings: &str) -> Self {
        Self::open_with(&[], server, backend, scale, settings)
    }

    pub fn open_with(
        variables: &[(&str, &str)],
        server: Server,
        backend: &'static str,
        scale: u32,
        settings: &str,
    ) -> Self {
        let run = Run::on(backend);
        let (x_server, display) = x_server();
        let mut command = run.command(settings);
        command.env("RUST_LOG", "nearfar=debug").envs(variables.iter().copied());
        let compositor = (server != Server::X11).then(|| {
            let kind = if server == Server::NestedWayland { "x11" } else { "headless" };
            let arguments = format!(
                "--backend={kind}-backend.so --shell=kiosk-shell.so --use-pixman --no-config \
                --socket=wayland --scale={scale} --width=800 --height=450"
            );
            let weston = spawn(
                Command::new("weston")
                    .args(arguments.split(' '))
                    .env("DISPLAY", &display)
                    .env("XDG_RUNTIME_DIR", run.path(""))
                    .stderr(Stdio::null()),
            );
            wait_until(|| run.path("wayland").exists(), || "weston's socket".into());
            command.env("XDG_RUNTIME_DIR", run.path("")).env("WAYLAND_DISPLAY", "wayland");
            weston
        });
        if server == Server::X11 {
            command.env_remove("XDG_RUNTIME_DIR");
            command.env("DISPLAY", &display).env("WINIT_X11_SCALE_FACTOR", scale.to_string());
        }
        // With no portal to be reached, the file dialog is whichever `zenity` comes first on the path.
        let path = format!("{}:{}", run.path("bin").display(), std::env::var("PATH").unwrap());
        command.env("PATH", path).env("DBUS_SESSION_BUS_ADDRESS", format!("unix:path={}", run.path("bus").display()));
        let log = std::fs::File::create(run.path("log")).unwrap();
        let nearfar = spawn(command.stdout(log.try_clone().unwrap()).stderr(log));

        let mut desktop =
            Self { nearfar, _compositor: compositor, _x_server: x_server, display, window: String::new(), run };
        desktop.wait_for("painted a frame");
        if server != Server::HeadlessWayland {
            let name = if server == Server::X11 { "--name ^nearfar" } else { "--classname weston" };
            desktop.window = desktop.xdotool(&format!("search --sync {name}"));
            desktop.xdotool(&format!("windowmove {0} 0 0 windowfocus --sync {0} mousemove 50 50", desktop.window));
        }
        desktop
    }

    pub fn answer_dialogs_with(&self, file: &str) {
        self.run.write("bin/zenity", format!("#!/bin/sh\necho '{}'\n", self.run.path(file).display()));
        std::fs::set_permissions(self.run.path("bin/zenity"), std::fs::Permissions::from_mode(0o755)).unwrap();
    }

    pub fn tool(&self, program: &str, arguments: &str) -> String {
        let output = Command::new("timeout")
            .args(["60", program])
            .args(arguments.split_whitespace())
            .env("DISPLAY", &self.display)
            .output()
            .unwrap();
        assert!(
            output.status.success(),
            "{program} {arguments}: {}\n{}",
            String::from_utf8_lossy(&output.stderr),
            self.log()
        );
        String::from_utf8_lossy(&output.stdout).trim().into()
    }

    pub fn xdotool(&self, arguments: &str) -> String {
        self.tool("xdotool", arguments)
    }

    pub fn log(&self) -> String {
        String::from_utf8_lossy(&self.run.read("log")).into()
    }

    pub fn count(&self, words: &str) -> usize {
        self.log().matches(words).count()
    }

    pub fn wait_for(&mut self, words: &str) {
        self.wait_for_more(words, 0);
    }

    fn wait_for_more(&mut self, words: &str, before: usize) {
        let (run, nearfar) = (&self.run, &mut self.nearfar.0);
        let log = || String::from_utf8_lossy(&run.read("log")).into_owned();
        let tail = || log().lines().rev().take(20).collect::<Vec<_>>().join("\n");
        wait_until(
            || log().matches(words).count() > before || nearfar.try_wait().unwrap().is_some(),
            || format!("{words}, after (latest first)\n{}", tail()),
        );
        assert!(self.count(words) > before, "nearfar stopped:\n{}", self.log());
    }

    /// Presses `keys` and waits for a frame whose title ends in `title`.
    pub fn press(&mut self, keys: &str, title: &str) {
        let words = format!("{title}\n");
        let before = self.count(&words);
        self.xdotool(&format!("key {keys}"));
        self.wait_for_more(&words, before);
    }

    /// Saves the view with Ctrl+S and reads it, which also proves that all earlier input has been dealt with.
    pub fn settings(&mut self) -> toml::Table {
        let before = self.count(".toml\n");
        // By keycode, since a Russian layout has no "s".
        self.xdotool("key 37+39");
        self.wait_for_more(".toml\n", before);
        let log = self.log();
        let path = log
            .lines()
            .rev()
            .find_map(|line| line.strip_prefix("Saved ").filter(|path| path.ends_with(".toml")))
            .unwrap();
        std::fs::read_to_string(path).unwrap().parse().unwrap()
    }

    fn proc_file(&self, name: &str) -> String {
        std::fs::read_to_string(format!("/proc/{}/{name}", self.nearfar.0.id())).unwrap()
    }

    /// A number from the kernel's status of the main thread, such as `VmRSS`.
    pub fn status(&self, field: &str) -> u64 {
        self.proc_file("status")
            .lines()
            .find_map(|line| line.strip_prefix(field)?.split_whitespace().nth(1)?.parse().ok())
            .unwrap()
    }

    pub fn exit_code(&mut self) -> Option<i32> {
        let nearfar = &mut self.nearfar.0;
        wait_until(|| nearfar.try_wait().unwrap().is_some(), || "nearfar to quit".into());
        nearfar.wait().unwrap().code()
    }

    pub fn quit(mut self, keys: &str) {
        self.xdotool(&format!("key {keys}"));
        assert!(self.exit_code() == Some(0) && !self.log().contains("error:"), "{}", self.log());
    }
}
