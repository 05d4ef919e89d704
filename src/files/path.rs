//! Paths as people type them.

use std::path::{Path, PathBuf};

/// Puts the home folder in place of a leading `~`, which a shell leaves alone in quotes and after `=`.
pub fn with_home(path: &Path) -> PathBuf {
    match (path.strip_prefix("~"), std::env::home_dir()) {
        (Ok(rest), Some(home)) => home.join(rest),
        _ => path.into(),
    }
}

/// A path from a text field. File managers copy one in quotes, or as a URL.
pub fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    let url_path = text.strip_prefix(if cfg!(windows) { "file:///" } else { "file://" });
    match url_path {
        Some(path) => percent_encoding::percent_decode_str(path).decode_utf8_lossy().into_owned().into(),
        None => with_home(Path::new(text)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_typed_path_may_have_a_tilde_or_quotes_or_be_a_url() {
        assert_eq!(typed_path(" \"~/a b.obj\" "), std::env::home_dir().unwrap().join("a b.obj"));
        assert_eq!(typed_path("~a.obj"), Path::new("~a.obj"));
        assert!(typed_path("file:///models/a%20b.obj").ends_with("models/a b.obj"));
    }
}
