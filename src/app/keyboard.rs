//! Names a key press as the key table does, on any layout.

use winit::keyboard::{Key, KeyCode, ModifiersState, NamedKey, PhysicalKey};

/// Latin letters go by what is printed on the key. Other scripts, and the digit row, which needs Shift on a French
/// keyboard, go by where the key is.
pub fn key_name(logical: &Key, physical: PhysicalKey, modifiers: ModifiersState) -> Option<String> {
    let command = modifiers.control_key() || modifiers.super_key();
    let by_place = match physical {
        PhysicalKey::Code(code) => place(code),
        PhysicalKey::Unidentified(_) => None,
    };
    let name = match logical {
        _ if modifiers.alt_key() => return None,
        Key::Named(NamedKey::F1) => "F1".into(),
        Key::Named(NamedKey::F12) => "F12".into(),
        Key::Named(NamedKey::Home) => "Home".into(),
        Key::Named(NamedKey::Escape) => "Esc".into(),
        Key::Named(NamedKey::ArrowLeft) => "Left".into(),
        Key::Named(NamedKey::ArrowRight) => "Right".into(),
        Key::Character(text) if text.chars().all(|c| c.is_ascii_alphanumeric()) => text.to_ascii_uppercase(),
        // Greek has ";" where Q would be, while French has "," where M would be and means it.
        Key::Character(text) => by_place.filter(|place| !text.is_ascii() || place.is_ascii_digit() || command)?.into(),
        _ => return None,
    };
    Some(if command { format!("Ctrl+{name}") } else { name })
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
        let (none, control) = (ModifiersState::empty(), ModifiersState::CONTROL);
        for (typed, code, modifiers, expected) in [
            ("в", KeyCode::KeyD, none, Some("D")),
            ("ρ", KeyCode::KeyR, none, Some("R")),
            (";", KeyCode::KeyQ, control, Some("Ctrl+Q")),
            ("&", KeyCode::Digit1, none, Some("1")),
            ("é", KeyCode::Digit2, none, Some("2")),
            ("m", KeyCode::Semicolon, none, Some("M")),
            (",", KeyCode::KeyM, none, None),
            ("q", KeyCode::KeyA, control, Some("Ctrl+Q")),
            ("3", KeyCode::Numpad3, none, Some("3")),
            ("d", KeyCode::KeyD, ModifiersState::ALT, None),
        ] {
            assert_eq!(key_name(&Key::Character(typed.into()), code.into(), modifiers).as_deref(), expected, "{typed}");
        }
    }
}
