//! Drops a file on an X11 window, as a file manager does, by the XDND protocol.

use std::path::Path;

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ClientMessageEvent, ConnectionExt, CreateWindowAux, EventMask, PropMode, SELECTION_NOTIFY_EVENT,
    SelectionNotifyEvent, WindowClass,
};
use x11rb::wrapper::ConnectionExt as _;
use x11rb::{CURRENT_TIME, NONE};

use crate::desktop::wait_until;

const PROTOCOL_VERSION: u32 = 5;

pub fn drop_file(display: &str, target: u32, file: &Path) {
    let (x, screen) = x11rb::connect(Some(display)).unwrap();
    let atom = |name: &str| x.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom;
    let source = x.generate_id().unwrap();
    let root = x.setup().roots[screen].root;
    x.create_window(0, source, root, 0, 0, 1, 1, 0, WindowClass::INPUT_ONLY, 0, &CreateWindowAux::new()).unwrap();
    x.set_selection_owner(source, atom("XdndSelection"), CURRENT_TIME).unwrap();
    let send = |name: &str, data: [u32; 5]| {
        let message = ClientMessageEvent::new(32, target, atom(name), data);
        x.send_event(false, target, EventMask::NO_EVENT, message).unwrap().check().unwrap();
    };

    send("XdndEnter", [source, PROTOCOL_VERSION << 24, atom("text/uri-list"), NONE, NONE]);
    send("XdndPosition", [source, 0, 50 << 16 | 50, CURRENT_TIME, atom("XdndActionCopy")]);
    let mut request = None;
    let is_asked = || {
        if let Some(Event::SelectionRequest(event)) = x.poll_for_event().unwrap() {
            request = Some(event);
        }
        request.is_some()
    };
    wait_until(is_asked, || "the window to ask for the file".into());
    let request = request.unwrap();
    let list = format!("file://{}\r\n", file.to_str().unwrap().replace(' ', "%20"));
    x.change_property8(PropMode::REPLACE, request.requestor, request.property, request.target, list.as_bytes())
        .unwrap();
    let answer = SelectionNotifyEvent {
        response_type: SELECTION_NOTIFY_EVENT,
        sequence: 0,
        time: request.time,
        requestor: request.requestor,
        selection: request.selection,
        target: request.target,
        property: request.property,
    };
    x.send_event(false, request.requestor, EventMask::NO_EVENT, answer).unwrap();
    send("XdndDrop", [source, 0, CURRENT_TIME, 0, 0]);

    // The window answers to ours, which must still be there.
    let finished = atom("XdndFinished");
    let is_finished =
        || matches!(x.poll_for_event().unwrap(), Some(Event::ClientMessage(event)) if event.type_ == finished);
    wait_until(is_finished, || "the window to take the file".into());
}
