use std::fs;

use crate::support::Folder;

#[test]
fn each_shell_gets_the_commands_and_their_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let script = Folder::new().run(&format!("completions {shell}")).stdout;
        assert!(script.contains("diagram") && script.contains("max-memory"), "{shell}");
    }
}

#[test]
fn each_command_gets_a_manual_page() {
    let folder = Folder::new();
    assert_eq!(folder.run("manpages man/man1").status, 0);
    let page = |name: &str| fs::read_to_string(folder.path(&format!("man/man1/{name}.1"))).unwrap();
    assert!(page("sourcescope").contains(r"sourcescope\-run(1)"));
    assert!(page("sourcescope-run").contains(r"\-\-timeout"));
    let outcome = Folder::with_main("").run("manpages main.sjs");
    assert!(outcome.status == 2 && outcome.stderr.contains("cannot be written"), "{outcome:?}");
}
