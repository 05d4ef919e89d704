//! The program's errors, sorted by whose move it is.

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    /// Something that the user gave: a flag, a file, a path.
    #[error("{0}")]
    Input(String),
    /// The machine: no display, no adapter, a full disk.
    #[error("{0}")]
    System(String),
    /// The work was done, and what it checked fell short.
    #[error("{0}")]
    Check(String),
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub fn exit_code(&self) -> u8 {
        match self {
            Self::Input(_) => 2,
            Self::System(_) => 1,
            Self::Check(_) => 3,
        }
    }

    /// Says where it happened, such as in which file.
    pub fn within(self, place: impl std::fmt::Display) -> Self {
        match self {
            Self::Input(message) => Self::Input(format!("{place}: {message}")),
            Self::System(message) => Self::System(format!("{place}: {message}")),
            Self::Check(message) => Self::Check(format!("{place}: {message}")),
        }
    }
}

impl From<nearfar::math::Error> for Error {
    fn from(error: nearfar::math::Error) -> Self {
        Self::Input(error.to_string())
    }
}

/// An [`Error::Input`] with a formatted message.
macro_rules! bad_input {
    ($($message:tt)*) => { $crate::error::Error::Input(format!($($message)*)) };
}
pub(crate) use bad_input;
