use super::*;
use crate::scene::{Mesh, rgb};

const CLEAN: &str = "o café\nv 0 0 0\nv 1.5 0 0\nv 1.5 1 0\nv 0 1 0\nf 1 2 3 4\n";

fn mesh(bytes: impl AsRef<[u8]>) -> Result<Mesh> {
    read(bytes.as_ref(), Path::new("."), &Progress::default()).map(|model| model.mesh)
}

#[test]
fn untidy_files_read_like_clean_ones() {
    let clean = mesh(CLEAN).unwrap();
    assert_eq!(clean.triangles, [[0, 1, 2], [0, 2, 3]]);
    let utf16: Vec<u8> = format!("\u{feff}{CLEAN}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1: Vec<u8> = CLEAN.chars().map(|c| c as u8).collect();
    let texts = [
        format!("\u{feff}{}", CLEAN.replace("o café\n", "")),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(' ', "\t"),
        CLEAN.replace('\n', " # note\n  "),
        CLEAN.replace("1.5", "1,5"),
        CLEAN.replace("1 2 3 4", "-4 -3 -2 -1"),
        CLEAN.replace("1 2 3 4", "1/1 2/2 \\\n 3/3 4/4"),
        format!("f 1 2 3 4\n{}", CLEAN.replace("f 1 2 3 4\n", "")),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16, latin1]) {
        assert_eq!(mesh(&bytes).unwrap(), clean, "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn a_concave_polygon_keeps_its_area() {
    let ell = mesh("v 2 1 0\nv 1 1 0\nv 1 2 0\nv 0 2 0\nv 0 0 0\nv 2 0 0\nf 1 2 3 4 5 6").unwrap();
    let area: f32 =
        ell.triangles.iter().map(|&t| ell.corners(t)).map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum();
    assert_eq!(area, 3.0);
}

#[test]
fn errors_name_the_line_and_the_value() {
    for (last_line, expected) in [
        ("f 1 2 9", "\"9\""),
        ("f 0 1 2", "\"0\""),
        ("f 1 2 -7", "\"-7\""),
        ("v 1 x 2", "\"x\""),
        ("v 1 nan 2", "\"nan\""),
        ("v 1 2", "there are 2"),
    ] {
        let message = mesh(format!("{CLEAN}{last_line}")).unwrap_err().to_string();
        assert!(message.contains("line 7") && message.contains(expected), "{message}");
    }
}

#[test]
fn a_shared_position_takes_each_face_s_material() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("my colours.mtl"), "newmtl a\nKd 1 0 0\nnewmtl b c\nKd 0 0 1").unwrap();
    let text = "mtllib my colours.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0 0 1 0\nusemtl a\nf 1 2 3\nusemtl b c\nf 1 2 3";
    let mesh = read(text.as_bytes(), folder.path(), &Progress::default()).unwrap().mesh;
    let colours: Vec<_> = mesh.triangles.iter().flatten().map(|&index| mesh.vertices[index as usize].colour).collect();
    assert_eq!(colours, [0xff0000, 0xff0000, 0x00ff00, 0x0000ff, 0x0000ff, 0x00ff00].map(rgb));
}

#[test]
fn what_can_be_drawn_without_is_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let library =
        "newmtl odd\nKd xyz 1 1 1\nnewmtl Material #25 # the red one\nKd 1 0 0\nmap_Kd -s 2 2 1 gone away.png";
    std::fs::write(folder.path().join("a.mtl"), library).unwrap();
    let text = format!("mtllib a.mtl # colours\nusemtl Material #25\n{CLEAN}v 1 1 1 nan nan nan\nf 1 2\n");
    let model = read(text.as_bytes(), folder.path(), &Progress::default()).unwrap();
    assert_eq!((model.mesh.triangles.len(), model.mesh.vertices[0].colour), (2, rgb(0xff0000)));
    for (warning, words) in
        model.warnings.iter().zip(["colour is not", "Kd of \"odd\"", "\"gone away.png\"", "fewer than 3"])
    {
        assert!(warning.contains(words), "{warning}");
    }
    assert_eq!(model.warnings.len(), 4);
}

#[test]
fn damaged_files_never_panic() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut refused = 0;
    for _ in 0..2000 {
        let mut bytes = format!("{CLEAN}vn 0 0 1\nf 1//1 3//-1 2//1 4//1 1//1").into_bytes();
        for _ in 0..3 {
            let at = random.usize(..bytes.len());
            bytes[at] = *random.choice(b" \n/\\-0129#vf\xff").unwrap();
        }
        match mesh(bytes) {
            Ok(mesh) => assert!(mesh.triangles.iter().flatten().all(|&index| (index as usize) < mesh.vertices.len())),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 0);
}
