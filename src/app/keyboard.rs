//! Names a key press as the key table does, on any layout.

use winit::keyboard::{Key, KeyCode, ModifiersState, NamedKey, PhysicalKey};

pub fn key_name(logical: &Key, physical: PhysicalKey, modifiers: ModifiersState) -> Option<String> {
    if modifiers.alt_key() {
        return None;
    }
    let command = modifiers.control_key() || modifiers.super_key();
    let shift = modifiers.shift_key();
    let (name, shift_counts) = match logical {
        Key::Named(key) => (named(*key)?.to_owned(), true),
        Key::Character(text) => {
            let name = character(text, physical, command, shift)?;
            (name.into(), name.is_ascii_alphabetic())
        }
        _ => return None,
    };
    Some(format!("{}{}{name}", if command { "Ctrl+" } else { "" }, if shift && shift_counts { "Shift+" } else { "" }))
}

fn named(key: NamedKey) -> Option<&'static str> {
    Some(match key {
        NamedKey::F1 => "F1",
        NamedKey::F11 => "F11",
        NamedKey::F12 => "F12",
        NamedKey::Home => "Home",
        NamedKey::Escape => "Esc",
        NamedKey::Tab => "Tab",
        NamedKey::PageUp => "PgUp",
        NamedKey::PageDown => "PgDn",
        NamedKey::ArrowLeft => "Left",
        NamedKey::ArrowRight => "Right",
        NamedKey::ArrowUp => "Up",
        NamedKey::ArrowDown => "Down",
        _ => return None,
    })
}

/// Latin letters go by what is printed on the key. Other scripts, and the digit row, which needs Shift on a French
/// keyboard, go by where the key is.
fn character(text: &str, physical: PhysicalKey, command: bool, shift: bool) -> Option<char> {
    let typed = text.chars().next()?;
    if typed.is_ascii_alphanumeric() || "[]{}".contains(typed) || command && "+-".contains(typed) {
        return Some(typed.to_ascii_uppercase());
    }
    if command && typed == '=' {
        return Some('+');
    }
    let PhysicalKey::Code(code) = physical else { return None };
    match code {
        KeyCode::BracketLeft => Some(if shift { '{' } else { '[' }),
        KeyCode::BracketRight => Some(if shift { '}' } else { ']' }),
        // Greek has ";" where Q would be, while French has "," where M would be and means it.
        _ => place(code).filter(|place| !typed.is_ascii() || place.is_ascii_digit() || command),
    }
}

/// The letter or digit that an American keyboard has there.
fn place(code: KeyCode) -> Option<char> {
    let name = format!("{code:?}");
    name.strip_prefix("Key").or(name.strip_prefix("Digit"))?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_mean_the_same_on_russian_greek_and_french_layouts() {
        let none = ModifiersState::empty();
        let control = ModifiersState::CONTROL;
        for (typed, code, modifiers, expected) in [
            ("в", KeyCode::KeyD, none, Some("D")),
            ("ρ", KeyCode::KeyR, none, Some("R")),
            (";", KeyCode::KeyQ, control, Some("Ctrl+Q")),
            ("&", KeyCode::Digit1, none, Some("1")),
            ("é", KeyCode::Digit2, none, Some("2")),
            ("m", KeyCode::Semicolon, none, Some("M")),
            (",", KeyCode::KeyM, none, None),
            ("q", KeyCode::KeyA, control, Some("Ctrl+Q")),
            ("Я", KeyCode::KeyZ, control | ModifiersState::SHIFT, Some("Ctrl+Shift+Z")),
            ("ъ", KeyCode::BracketRight, none, Some("]")),
            ("=", KeyCode::Equal, control, Some("Ctrl++")),
            ("+", KeyCode::BracketRight, control, Some("Ctrl++")),
            ("-", KeyCode::Digit6, control, Some("Ctrl+-")),
            ("3", KeyCode::Numpad3, none, Some("3")),
            ("d", KeyCode::KeyD, ModifiersState::ALT, None),
        ] {
            assert_eq!(key_name(&Key::Character(typed.into()), code.into(), modifiers).as_deref(), expected, "{typed}");
        }
    }
}
