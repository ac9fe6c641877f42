//! `cargo xtask package`

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::Args;
use serde_json::Value;

use crate::{cargo, output, root, run, script};

const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Args, Default)]
pub(crate) struct Options {
    /// The Rust target to package for [default: this computer's]
    #[arg(long, value_name = "TRIPLE")]
    target: Option<String>,
    /// Package this binary, instead of building one
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
}

impl Options {
    /// Leaves the VSIX in `target/dist`.
    pub(crate) fn package(&self) -> Result<PathBuf> {
        let platform = platform(&self.target.clone().map_or_else(host, Ok)?)?;
        let binary = self.binary.clone().map_or_else(|| self.build(), Ok)?;

        let extension = root().join("editors").join("vscode");
        let bin = extension.join("bin");
        if bin.exists() {
            fs::remove_dir_all(&bin)?;
        }
        fs::create_dir(&bin)?;
        let name = if platform.starts_with("win32") { "sourcescope.exe" } else { "sourcescope" };
        fs::copy(&binary, bin.join(name))
            .with_context(|| format!("{} cannot be copied", binary.display()))?;
        fs::copy(root().join("LICENSE"), extension.join("LICENSE"))?;

        let dist = root().join("target").join("dist");
        fs::create_dir_all(&dist)?;
        let vsix = dist.join(format!("sourcescope-{VERSION}-{platform}.vsix"));
        run(script("npm").current_dir(&extension).args(["ci", "--ignore-scripts"]))?;
        let package = ["run", "package", "--", "--target", &platform, "--out"];
        run(script("npm").current_dir(&extension).args(package).arg(&vsix))?;
        Ok(vsix)
    }

    /// Cargo says where the binary is, since its settings can put it anywhere.
    fn build(&self) -> Result<PathBuf> {
        let mut build = cargo();
        build.args(["build", "--release", "--locked", "--message-format=json-render-diagnostics"]);
        build.args(self.target.iter().flat_map(|target| ["--target", target]));
        output(&mut build)?
            .lines()
            .filter_map(|line| serde_json::from_str::<Value>(line).ok())
            .find_map(|message| message["executable"].as_str().map(PathBuf::from))
            .context("Cargo built no binary")
    }
}

fn host() -> Result<String> {
    let about = output(cargo().arg("-vV"))?;
    let host = about.lines().find_map(|line| line.strip_prefix("host: "));
    host.map(str::to_owned).context("Cargo does not name this computer's target")
}

/// VS Code's name for a Rust target.
fn platform(triple: &str) -> Result<String> {
    let (processor, system) = triple.split_once('-').unwrap_or_default();
    let processor = match processor {
        "x86_64" => Some("x64"),
        "aarch64" => Some("arm64"),
        _ => None,
    };
    let system = match system {
        "unknown-linux-gnu" => Some("linux"),
        "unknown-linux-musl" => Some("alpine"),
        "apple-darwin" => Some("darwin"),
        "pc-windows-msvc" | "pc-windows-gnu" => Some("win32"),
        _ => None,
    };
    match system.zip(processor) {
        Some((system, processor)) => Ok(format!("{system}-{processor}")),
        None => bail!("the extension cannot be packaged for the target `{triple}`"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn targets_get_the_names_that_vs_code_knows() {
        assert_eq!(platform("x86_64-unknown-linux-gnu").unwrap(), "linux-x64");
        assert_eq!(platform("aarch64-apple-darwin").unwrap(), "darwin-arm64");
        assert_eq!(platform("x86_64-pc-windows-msvc").unwrap(), "win32-x64");
        assert!(platform("wasm32-wasip1").is_err());
        assert!(platform("").is_err());
    }

    #[test]
    fn the_extension_has_the_version_of_the_binary() {
        let manifest = fs::read_to_string(root().join("editors/vscode/package.json")).unwrap();
        assert_eq!(serde_json::from_str::<Value>(&manifest).unwrap()["version"], VERSION);
    }
}
