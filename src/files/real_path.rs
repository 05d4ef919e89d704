//! Paths with their links resolved, in a spelling that any program takes.

use std::path::{Path, PathBuf};

/// With links resolved if it exists, and otherwise as it is.
pub fn real_path(path: &Path) -> PathBuf {
    let Ok(real) = path.canonicalize() else { return path.into() };
    real.to_str().map(without_verbatim_prefix).map_or(real, PathBuf::from)
}

/// Windows resolves `Z:\a` to `\\?\Z:\a`, which few other programs take, and which means nothing with `/` in it.
pub fn without_verbatim_prefix(path: &str) -> String {
    for (verbatim, plain) in [(r"\\?\UNC\", r"\\"), ("//?/UNC/", "//"), (r"\\?\", ""), ("//?/", "")] {
        // A volume with no drive letter has no other spelling.
        if let Some(rest) = path.strip_prefix(verbatim).filter(|rest| !rest.starts_with("Volume{")) {
            return format!("{plain}{rest}");
        }
    }
    path.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drives_and_shares_lose_the_prefix() {
        for (given, plain) in [
            (r"\\?\Z:\models\a.obj", r"Z:\models\a.obj"),
            ("//?/Z:/models/a.obj", "Z:/models/a.obj"),
            (r"\\?\UNC\server\share\a.obj", r"\\server\share\a.obj"),
            ("/models/a.obj", "/models/a.obj"),
        ] {
            assert_eq!(without_verbatim_prefix(given), plain);
        }
        assert!(!real_path(Path::new(".")).to_str().unwrap().contains('?'));
    }
}
