//! Machines unlike this one: other adapters, none at all, and volumes that do less.

use crate::run::Run;

#[test]
fn any_listed_adapter_can_be_chosen() {
    let run = Run::new();
    let best = run.json("gpu");
    for (index, listed) in best["adapters"].as_array().unwrap().iter().enumerate() {
        let chosen = run.json(&format!("gpu --adapter {index}"));
        for key in ["adapter", "backend", "is_software"] {
            assert_eq!(chosen[key], listed[key]);
        }
    }
    assert_eq!(best["backend"], best["adapters"][0]["backend"]);
    assert_eq!(run.text("gpu").contains("a software adapter"), best["is_software"] == true);
    run.fails("render -o a.png --adapter abacus", 2, "0 for ");
}

#[test]
fn with_no_adapter_the_reason_and_this_system_s_cure_are_given() {
    let absent = if cfg!(target_os = "macos") { "dx12" } else { "metal" };
    let output = Run::on(absent).command("gpu").output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(1) && message.contains(&format!("{absent} support not compiled in")),
        "{message}"
    );
    assert_eq!(message.contains("Debian"), cfg!(target_os = "linux"), "{message}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_device_that_will_not_open_leads_to_the_next_adapter_and_then_to_the_reason() {
    let run = Run::new();
    let refusing = |part| run.command("gpu --json").env("NEARFAR_REFUSE_DEVICE", part).output().unwrap();
    let next = refusing("Vulkan");
    let said = String::from_utf8_lossy(&next.stderr);
    assert!(said.contains("warning: cannot open ") && said.contains("looking for another adapter"), "{said}");
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&next.stdout).unwrap()["backend"], "Gl");

    let none = refusing("");
    let said = String::from_utf8_lossy(&none.stderr);
    let error = said.lines().find(|line| line.starts_with("error: no graphics adapter")).unwrap_or_default();
    assert!(none.status.code() == Some(1) && error.contains("max_texture_dimension_2d"), "{said}");

    // One that was asked for is not replaced.
    let asked = run.command("gpu --adapter 0").env("NEARFAR_REFUSE_DEVICE", "Vulkan").output().unwrap();
    let said = String::from_utf8_lossy(&asked.stderr);
    assert!(asked.status.code() == Some(1) && said.contains("choose another with --adapter"), "{said}");
}

/// As in a container, or over SSH.
#[cfg(target_os = "linux")]
#[test]
fn with_no_runtime_folder_it_draws_in_silence() {
    for &backend in crate::run::BACKENDS {
        let output = Run::on(backend).command("gpu").env_remove("XDG_RUNTIME_DIR").output().unwrap();
        assert_eq!((output.status.code(), String::from_utf8_lossy(&output.stderr)), (Some(0), "".into()));
    }
}

#[test]
fn the_program_checks_its_own_predictions() {
    let check = &Run::new().json("gpu --check")["check"];
    assert_eq!(check, &serde_json::json!({"cases": 600, "failures": []}));
}
