//! The real window, driven by real key presses and mouse movements.

use std::time::Duration;

use crate::desktop::{Desktop, Server, wait_until};
use crate::run::BACKENDS;

#[test]
fn keys_switch_modes_and_screenshots_match_render() {
    for &backend in BACKENDS {
        let mut desktop = Desktop::open(Server::X11, backend, 1, "--size 800x450");
        let round = [
            ("1", "ortho - depth 24"),
            ("2", "frustum - depth 24"),
            ("4", "infinite - depth 24"),
            ("d", "infinite - depth 32f"),
            ("r", "infinite - depth 32f reversed"),
            ("d", "infinite - depth 16 reversed"),
            ("Home", "fov - depth 24"),
        ];
        round.iter().for_each(|(key, title)| desktop.press(key, title));
        let built = desktop.count("building a pipeline");
        round.iter().for_each(|(key, title)| desktop.press(key, title));
        assert_eq!(desktop.count("building a pipeline"), built, "a mode that has been used builds nothing");
        assert_eq!(desktop.xdotool(&format!("getwindowname {}", desktop.window)), "nearfar - fov - depth 24");

        desktop.run.write("nearfar-0001.png", "not ours");
        desktop.xdotool("key 4 p F12");
        desktop.wait_for("nearfar-0003.png");
        assert_eq!(desktop.run.read("nearfar-0001.png"), b"not ours");
        let shot = desktop.run.png("nearfar-0002.png");
        assert!(
            shot == desktop.run.render("--size 800x450 --projection infinite")
                && shot == desktop.run.render("--from nearfar-0003.png")
        );
        desktop.quit("ctrl+q");
    }
}

#[test]
fn an_idle_window_sleeps_and_a_key_costs_one_frame() {
    let mut desktop = Desktop::open(Server::X11, "", 1, "--size 640x360 --no-ui");
    // A thread that sleeps is never switched out.
    let rest = |desktop: &Desktop| {
        let is_asleep = || {
            let before = desktop.status("voluntary_ctxt_switches");
            std::thread::sleep(Duration::from_millis(1500));
            desktop.status("voluntary_ctxt_switches") == before
        };
        wait_until(is_asleep, || desktop.log());
    };
    rest(&desktop);
    let frames = desktop.count("painted a frame");
    desktop.xdotool("mousemove 100 100 mousemove 200 200");
    desktop.press("d", "depth 32f");
    rest(&desktop);
    assert_eq!(desktop.count("painted a frame"), frames + 1);
}

#[test]
fn typing_in_a_field_presses_no_keys_and_the_mouse_moves_the_camera() {
    let mut desktop = Desktop::open(Server::X11, "", 1, "");
    let start = desktop.settings();
    desktop.xdotool("mousemove 1230 201 click 1 sleep 0.3 key 1 2 Return");
    desktop.xdotool("sleep 0.3 mousemove 300 500 mousedown 1 mousemove 340 490 sleep 0.1 mousemove 400 480 mouseup 1");
    let orbited = desktop.settings();
    assert_eq!((&orbited["projection"], orbited["near"].as_float()), (&start["projection"], Some(12.0)));
    assert!(orbited["eye"] != start["eye"] && orbited["target"] == start["target"]);
    desktop.xdotool("mousedown 3 mousemove 340 490 sleep 0.1 mousemove 300 500 mouseup 3");
    let panned = desktop.settings();
    assert_ne!(panned["target"], start["target"]);
    desktop.xdotool("click 4 sleep 0.3");
    assert_ne!(desktop.settings()["eye"], panned["eye"]);
}

#[test]
fn the_keyboard_alone_works_the_camera_the_panel_and_undo() {
    let mut desktop = Desktop::open(Server::X11, "", 1, "--size 1000x600");
    let start = desktop.settings();
    desktop.xdotool("key Right Up shift+Left Prior bracketright braceleft ctrl+Tab ctrl+minus");
    let moved = desktop.settings();
    assert!(moved["eye"] != start["eye"] && moved["target"] != start["target"]);
    assert_eq!((moved["near"].as_float(), moved["far"].as_float()), (Some(0.2), Some(5000.0)));
    assert!(moved["panel"].as_str() == Some("camera") && moved["ui-scale"].as_float() < Some(1.0));

    // Past the four tabs, the theme, the four pages and the four kinds of camera, to the eye's first field.
    desktop.xdotool(&format!("key --delay 60 {}", "Tab ".repeat(14)));
    desktop.xdotool("type (3,4,5.5f)");
    desktop.xdotool("key Return sleep 0.3 key Escape");
    assert_eq!(desktop.settings()["eye"], vec![3.0, 4.0, 5.5].into());
    desktop.xdotool("key ctrl+z");
    assert_eq!(desktop.settings()["eye"], moved["eye"]);
    desktop.xdotool("key ctrl+shift+z ctrl+0");
    assert_eq!(desktop.settings()["eye"], vec![3.0, 4.0, 5.5].into());
    desktop.xdotool("key Home");
    assert_eq!(desktop.settings(), start);
}

#[test]
fn a_window_too_large_for_its_monitor_is_shrunk() {
    let mut desktop = Desktop::open(Server::X11, "", 3, "--no-ui --scene cycle");
    assert_eq!(desktop.settings()["size"], vec![2292, 1290].into());
}

#[test]
fn the_file_dialog_opens_what_is_chosen() {
    let mut desktop = Desktop::open(Server::X11, "", 1, "--size 640x360");
    desktop.run.write("chosen.toml", "version = 1\ndepth = 16");
    desktop.answer_dialogs_with("chosen.toml");
    desktop.press("ctrl+o", "fov - depth 16");
}

#[test]
fn a_dropped_file_is_opened() {
    let mut desktop = Desktop::open(Server::X11, "", 1, "--size 640x360");
    desktop.run.write("my model.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    crate::drag::drop_file(&desktop.display, desktop.window.parse().unwrap(), &desktop.run.path("my model.obj"));
    desktop.wait_for("model_vertex");
    assert_eq!(desktop.settings()["scene"].as_str(), Some("my model.obj"));
}

#[test]
fn a_lost_surface_is_made_again() {
    for &backend in BACKENDS {
        let mut desktop =
            Desktop::open_with(&[("NEARFAR_LOSE_SURFACE", "2")], Server::X11, backend, 1, "--size 640x360");
        for (key, title) in [("1", "ortho - depth 24"), ("2", "frustum - depth 24"), ("3", "fov - depth 24")] {
            desktop.press(key, title);
        }
        assert!(desktop.count("the surface was lost") >= 3, "{}", desktop.log());
        desktop.quit("ctrl+q");
    }
}

#[test]
fn keys_work_on_russian_greek_and_french_layouts() {
    let mut desktop = Desktop::open(Server::X11, "", 1, "--size 320x200");
    for layout in ["ru", "gr", "fr"] {
        // Keycodes: 10 and 12 are in the digit row, 40 is where D is, 27 is R, and 110 is Home.
        desktop.xdotool("key 50");
        desktop.tool("setxkbmap", layout);
        desktop.press("10", "ortho - depth 24");
        desktop.press("40 27 12", "fov - depth 32f reversed");
        desktop.press("110", "fov - depth 24");
    }
    desktop.quit("37+38");
}

#[test]
fn a_click_picks_the_same_point_at_scale_two() {
    let mut desktop = Desktop::open(Server::X11, "", 2, "--size 640x360 --no-ui --scene studio");
    desktop.xdotool("mousemove 600 450 sleep 0.2 click 1");
    let settings = desktop.settings();
    let expected = desktop.run.json("pick --size 1280x720 --scene studio --pixel 600.5,450.5");
    assert_eq!(serde_json::to_value(&settings["point"]).unwrap(), expected["hit"]["position"]);
}

#[test]
fn a_window_destroyed_while_it_draws_ends_without_a_panic() {
    for &backend in BACKENDS {
        let mut desktop = Desktop::open(Server::X11, backend, 1, "--size 400x300");
        desktop.press("m", "depth 24");
        desktop.xdotool(&format!("windowclose {}", desktop.window));
        assert!(
            matches!(desktop.exit_code(), Some(0 | 1)) && !desktop.log().contains("thread 'main'"),
            "{}",
            desktop.log()
        );
    }
}

#[test]
fn it_opens_on_headless_wayland() {
    for (backend, scale) in [("vulkan", 1), ("gl", 2)] {
        let desktop = Desktop::open(Server::HeadlessWayland, backend, scale, "--view both");
        assert!(!desktop.log().contains("error:"), "{}", desktop.log());
    }
}

#[test]
fn a_real_pointer_drags_the_far_plane_and_one_undo_takes_it_back() {
    let mut desktop = Desktop::open(Server::X11, "", 1, "studio --view side");
    // The far plane is the one long violet line in the picture.
    let picture = desktop.run.render("studio --view side");
    let is_violet =
        |x, y| matches!(picture.at(x, y), [red, green, blue] if blue > 230 && red > 180 && green < red - 20);
    let x = (100..860).find(|&x| (200..500).filter(|&y| is_violet(x, y)).count() > 200).unwrap();
    let start = desktop.settings();
    desktop.xdotool(&format!(
        "mousemove {x} 300 sleep 0.3 mousedown 1 mousemove {} 300 sleep 0.2 mousemove {} 310 mouseup 1",
        x - 40,
        x - 120
    ));
    let dragged = desktop.settings();
    assert!((6.0..8.0).contains(&dragged["far"].as_float().unwrap()) && !dragged.contains_key("point"), "{dragged}");
    desktop.xdotool("key ctrl+z");
    assert_eq!(desktop.settings(), start);
}

#[test]
fn a_surface_that_is_refused_for_good_leads_to_the_next_adapter_and_then_to_the_reason() {
    let mut desktop = Desktop::open_with(&[("NEARFAR_REFUSE_SURFACE", "Vulkan")], Server::X11, "", 1, "--size 640x360");
    assert!(desktop.count("trying another adapter") > 0);
    desktop.press("d", "depth 32f");

    let mut refused = desktop.run.command("--size 640x360");
    let output = refused.env("DISPLAY", &desktop.display).env("NEARFAR_REFUSE_SURFACE", "").output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    let error = said.lines().find(|line| line.starts_with("error: no graphics adapter")).unwrap_or_default();
    assert!(output.status.code() == Some(1) && error.contains("cannot draw to this window: "), "{said}");
}
