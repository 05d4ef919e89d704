//! Measures nearfar beside F3D in one run, and prints a table. `scripts/bench` installs what it needs and runs it.
#![allow(clippy::unwrap_used, reason = "a benchmark that cannot run should stop")]

mod bare_pass;
mod mesh;

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const NEARFAR: &str = env!("CARGO_BIN_EXE_nearfar");

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    megabytes: f64,
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The whole process, under GNU time for its peak memory: the median of `runs`, after one that warms the caches.
fn cost(folder: &Path, runs: usize, program: &str, arguments: &str) -> Cost {
    let once = || {
        let began = Instant::now();
        let mut command = Command::new("time");
        command.args(["-f", "%M", "-o", "memory", program]).args(arguments.split(' ')).current_dir(folder);
        let status = command.stdout(Stdio::null()).status().expect("GNU time is needed; scripts/bench installs it");
        let seconds = began.elapsed().as_secs_f64();
        assert!(status.success(), "{program} {arguments} failed; scripts/bench installs F3D and gives it a display");
        (seconds, std::fs::read_to_string(folder.join("memory")).unwrap().trim().parse::<f64>().unwrap() / 1024.0)
    };
    let (seconds, megabytes) = (0..=runs).map(|_| once()).skip(1).unzip();
    Cost { seconds: median(seconds), megabytes: median(megabytes) }
}

fn timings(folder: &Path, arguments: &str, key: &str) -> Vec<f64> {
    let output =
        Command::new(NEARFAR).arg("internal-timings").args(arguments.split(' ')).current_dir(folder).output().unwrap();
    serde_json::from_value(serde_json::from_slice::<serde_json::Value>(&output.stdout).unwrap()[key].take()).unwrap()
}

fn row(work: &str, measured: &str, goal: &str, met: bool) {
    println!("| {work} | {measured} | {goal} | {} |", if met { "met" } else { "missed" });
}

fn main() {
    // `cargo test --all-targets` runs benchmarks too, without this flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    println!("| work | measured | goal | |\n| --- | --- | --- | --- |");
    pictures(folder);
    frames(folder);

    // The boxes that picking needs are built while the model loads, so they are not in this figure.
    let slowest = timings(folder, "--scene 1000000.obj --no-ui", "pick_ms").into_iter().fold(0.0, f64::max);
    row("a pick in a million triangles, slowest of 100", &format!("{slowest:.1} ms"), "under 16 ms", slowest < 16.0);

    std::fs::write(folder.join("matrix.txt"), "1 0 0 0 0 1 0 0 0 0 -1.2 -2.2 0 0 -1 0").unwrap();
    let commands = [
        "matrix",
        "precision --distance 900 --gap 0.01",
        "trace --point 0,1,-9",
        "pick --pixel 640,360",
        "explain matrix.txt",
    ];
    let slowest =
        commands.map(|arguments| cost(folder, 21, NEARFAR, arguments).seconds * 1000.0).into_iter().fold(0.0, f64::max);
    row("the slowest printing command", &format!("{slowest:.1} ms"), "under 20 ms", slowest < 20.0);
}

fn pictures(folder: &Path) {
    let ours = |triangles: u32, runs, flags: &str| {
        cost(folder, runs, NEARFAR, &format!("render --scene {triangles}.obj -o a.png{flags}"))
    };
    let show = |cost: Cost| format!("{:.2} s, {:.0} MB", cost.seconds, cost.megabytes);
    for triangles in [1000, 1_000_000, 10_000_000] {
        mesh::write(&folder.join(format!("{triangles}.obj")), triangles);
    }
    for (triangles, name, share, goal) in
        [(1000, "1,000", 0.6, "0.6 of F3D's time"), (1_000_000, "a million", 1.0 / 3.0, "a third, and less memory")]
    {
        let peer = cost(folder, 5, "f3d", &format!("{triangles}.obj --resolution 1280,720 --output b.png"));
        for (flags, panel) in [(" --no-ui", ""), ("", ", with the panel")] {
            let cost = ours(triangles, 5, flags);
            let measured = format!("{}; F3D {}: {:.2}", show(cost), show(peer), cost.seconds / peer.seconds);
            row(
                &format!("OBJ to PNG, {name} triangles{panel}"),
                &measured,
                goal,
                cost.seconds <= share * peer.seconds && cost.megabytes < peer.megabytes,
            );
        }
    }
    let (million, ten) = (ours(1_000_000, 5, " --no-ui"), ours(10_000_000, 3, " --no-ui"));
    let (time, memory) = (ten.seconds / million.seconds, ten.megabytes / million.megabytes);
    row(
        "ten million triangles",
        &format!("{}: {time:.1} and {memory:.1} times a million's", show(ten)),
        "12 times",
        time.max(memory) <= 12.0,
    );
}

fn frames(folder: &Path) {
    // Passes this short are at the mercy of the scheduler, so the two take turns and each keeps its best round.
    let rounds = (0..5).map(|_| (median(timings(folder, "--frames", "frame_ms")), median(bare_pass::milliseconds())));
    let (frame, bare) = rounds.reduce(|best, round| (best.0.min(round.0), best.1.min(round.1))).unwrap();
    row(
        "a frame with the panel, while orbiting",
        &format!("{frame:.1} ms: {:.0} a second", 1000.0 / frame),
        "30 a second",
        frame <= 1000.0 / 30.0,
    );
    row(
        "the same, against a bare pass",
        &format!("bare {bare:.2} ms: {:.1} times", frame / bare),
        "3 times",
        frame <= 3.0 * bare,
    );
}
