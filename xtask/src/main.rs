//! The chores that take more than one command: packaging the VS Code extension, and installing.

mod package;

use std::env;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use clap::{Parser, ValueEnum};

#[derive(Parser)]
#[command(bin_name = "cargo xtask", about = "Package and install sourcescope")]
enum Task {
    /// Build the VS Code extension with the binary inside, and print the package's path
    Package(package::Options),
    /// Install the binary on Cargo's path, and the extension in VS Code
    Install {
        /// Install only this
        part: Option<Part>,
        /// The editor's command, such as `codium` or `code-insiders`
        #[arg(long, value_name = "COMMAND", default_value = "code")]
        editor: String,
    },
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Binary,
    Extension,
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Package(options) => writeln!(io::stdout(), "{}", options.package()?.display())?,
        Task::Install { part, editor } => {
            if part != Some(Part::Extension) {
                run(cargo().args(["install", "--locked", "--path", "."]))?;
            }
            if part != Some(Part::Binary) {
                output(script(&editor).arg("--version"))
                    .context("VS Code was not found: name its command with `--editor`")?;
                let vsix = package::Options::default().package()?;
                run(script(&editor).arg("--install-extension").arg(vsix).arg("--force"))?;
            }
        }
    }
    Ok(())
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("")
}

fn cargo() -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(root());
    command
}

/// On Windows `npm` and `code` are batch files, which are found only by their full names.
fn script(name: &str) -> Command {
    let is_batch = cfg!(windows) && Path::new(name).extension().is_none();
    Command::new(if is_batch { format!("{name}.cmd") } else { name.to_owned() })
}

/// What the command prints goes to standard error, leaving standard output for our own result.
fn run(command: &mut Command) -> Result<()> {
    output(command.stdout(io::stderr())).map(drop)
}

fn output(command: &mut Command) -> Result<String> {
    let name = command.get_program().display().to_string();
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("`{name}` cannot be started: is it installed?"))?;
    ensure!(output.status.success(), "`{name}` failed ({})", output.status);
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
