//! The real window under a long run of seeded input.

use crate::desktop::{Desktop, Server};

const ACTIONS_IN_A_BATCH: u32 = 20;
/// A software driver's textures are large aligned blocks in our heap, and glibc seldom finds a use for one that is
/// freed. With this it gives them back, so that the memory that is measured is memory that is held.
const RETURN_LARGE_BLOCKS: (&str, &str) = ("MALLOC_MMAP_THRESHOLD_", "1048576");
/// V, on every layout.
const NEXT_VIEW: &str = "key 55";

/// Short by default. `NEARFAR_ENDURANCE=4000` makes it that many actions on every combination, and
/// `NEARFAR_ENDURANCE_FROM=3` leaves out the first three.
#[test]
fn it_endures_seeded_input() {
    let long: Option<u32> = std::env::var("NEARFAR_ENDURANCE").ok().map(|count| count.parse().unwrap());
    let first = std::env::var("NEARFAR_ENDURANCE_FROM").map_or(0, |index| index.parse().unwrap());
    let combinations = [
        (Server::X11, "vulkan", 1, "us"),
        (Server::NestedWayland, "gl", 1, "us"),
        (Server::X11, "gl", 2, "ru"),
        (Server::X11, "vulkan", 2, "fr"),
        (Server::NestedWayland, "vulkan", 2, "us"),
    ];
    for (server, backend, scale, layout) in
        combinations.into_iter().take(if long.is_some() { 5 } else { 2 }).skip(first)
    {
        let mut desktop = Desktop::open_with(
            &[("RUST_LOG", "nearfar=trace"), RETURN_LARGE_BLOCKS],
            server,
            backend,
            scale,
            "--size 800x450",
        );
        desktop.xdotool("key 50");
        desktop.tool("setxkbmap", layout);
        let (mut random, mut memory) = (fastrand::Rng::with_seed(6), Vec::new());
        for batch in 1..=long.unwrap_or(120) / ACTIONS_IN_A_BATCH {
            let actions: Vec<String> =
                (0..ACTIONS_IN_A_BATCH).map(|_| action(&mut random, &desktop.window, server, scale)).collect();
            actions.iter().for_each(|action| _ = desktop.xdotool(action));
            // Escape leaves any text field, and Home brings the heavier views to an end now and then.
            desktop.xdotool(&format!(
                "windowsize {} {} {} key Escape sleep 0.3 key Escape {}",
                desktop.window,
                800 * scale,
                450 * scale,
                if batch % 5 == 0 { "110" } else { "" }
            ));
            drag_a_handle(&mut desktop, &mut random, scale);
            assert_eq!(desktop.settings()["version"].as_integer(), Some(1));
            memory.push(desktop.status("VmRSS") / 1024);
        }
        let peaks: Vec<_> =
            memory.chunks(memory.len().div_ceil(4)).map(|quarter| *quarter.iter().max().unwrap()).collect();
        println!(
            "{server:?} {backend} scale {scale} {layout}: {} frames, {} pipelines, {} handles held, peak MB by quarter {peaks:?}",
            desktop.count("painted a frame"),
            desktop.count("building a pipeline"),
            desktop.count("took hold of")
        );
        assert!(long.is_none() || peaks[3] <= peaks[1].max(peaks[2]) * 11 / 10, "memory grows");
        assert!(desktop.count("took hold of") > 0 && !desktop.log().contains("panicked"));
        desktop.quit(if layout == "fr" { "37+38" } else { "37+24" });
    }
}

fn action(random: &mut fastrand::Rng, window: &str, server: Server, scale: u32) -> String {
    // By keycode, so that they are the same keys on every layout: 1 to 4, D, R, C, V (twice as often), N, M, T, H,
    // Left, Right, B, L, S, [, ] and 0, then Shift+V and Ctrl+Z.
    const KEYS: [&str; 23] = [
        "10", "11", "12", "13", "40", "27", "54", "55", "55", "57", "58", "28", "43", "113", "114", "56", "46", "39",
        "34", "35", "19", "50+55", "37+52",
    ];
    let mut place = |x: std::ops::Range<u32>, y: std::ops::Range<u32>| {
        format!("mousemove {} {}", random.u32(x) * scale, random.u32(y) * scale)
    };
    let (in_view, anywhere, tab, slider) =
        (place(0..470, 0..390), place(0..800, 0..450), place(480..790, 8..50), place(530..720, 60..200));
    let extreme = [place(0..1, 0..450), place(799..800, 0..450)];
    match random.u8(..20) {
        0..9 => format!("key {}", random.choice(KEYS).unwrap()),
        9..12 => format!("{in_view} mousedown {0} {anywhere} sleep 0.03 mouseup {0}", random.u8(1..=3)),
        12..15 => format!("{slider} mousedown 1 sleep 0.02 {} sleep 0.03 mouseup 1", random.choice(extreme).unwrap()),
        15 => format!("{tab} click 1"),
        16 => format!("{in_view} click --repeat 8 --delay 1 {}", random.u8(4..=5)),
        17 => format!("{in_view} click 1"),
        _ if server != Server::X11 => format!("{anywhere} sleep 0.02"),
        18 => format!("windowunmap --sync {window} windowmap --sync {window} windowfocus --sync {window}"),
        _ => format!(
            "windowsize {window} {} sleep 0.05 windowsize {window} {} {}",
            random.choice(["1 1", "2 600", "317 83", "1300 740"]).unwrap(),
            800 * scale,
            450 * scale
        ),
    }
}

/// Goes on to a view that has handles, and throws one of them somewhere.
fn drag_a_handle(desktop: &mut Desktop, random: &mut fastrand::Rng, scale: u32) {
    const VIEWS: usize = 9;
    for _ in 0..VIEWS {
        let before = desktop.log().len();
        desktop.settings();
        let log = desktop.log();
        let places: Vec<&str> = log[before..].lines().filter_map(|line| Some(line.split_once(" is at ")?.1)).collect();
        let Some(from) = random.choice(places) else {
            desktop.xdotool(NEXT_VIEW);
            continue;
        };
        let [over, to] =
            [(); 2].map(|()| format!("mousemove {} {}", random.u32(..800 * scale), random.u32(..450 * scale)));
        desktop.xdotool(&format!(
            "mousemove -- {from} sleep 0.1 mousedown 1 sleep 0.1 {over} sleep 0.05 {to} sleep 0.05 mouseup 1"
        ));
        return;
    }
}
