//! Runs the binary, and makes the files that it reads.

use std::fs;
use std::path::Path;
use std::time::Duration;

use assert_cmd::Command;
use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_bindery");

#[derive(Debug)]
pub struct Finished {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Finished {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|cause| panic!("{cause}: {self:?}"))
    }

    #[track_caller]
    pub fn prints(&self, expected: &str) -> &Finished {
        assert_eq!((self.status, self.stdout.as_str()), (0, expected), "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn fails(&self, status: i32, complaint: &str) -> &Finished {
        assert_eq!(self.status, status, "{self:?}");
        self.says(complaint)
    }

    #[track_caller]
    pub fn says(&self, remark: &str) -> &Finished {
        assert!(self.stderr.contains(remark), "no `{remark}` in: {}", self.stderr);
        self
    }
}

pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(BINARY);
    // The time-out only keeps a broken limit from hanging the tests.
    command.args(arguments).env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR").timeout(Duration::from_secs(120));
    command
}

pub fn finish(command: &mut Command) -> Finished {
    let output = command.output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    let status = output.status.code().unwrap_or_else(|| panic!("{}: {stderr}", output.status));
    Finished { status, stdout, stderr }
}

pub fn bindery(arguments: &[&str]) -> Finished {
    piped(arguments, "")
}

pub fn piped(arguments: &[&str], input: impl Into<Vec<u8>>) -> Finished {
    finish(command(arguments).write_stdin(input))
}

/// Runs in a new folder that holds `files`.
pub fn among(files: &[(&str, impl AsRef<[u8]>)], arguments: &[&str]) -> Finished {
    finish(command(arguments).current_dir(folder(files).path()))
}

pub fn folder(files: &[(&str, impl AsRef<[u8]>)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap_or(Path::new("."))).unwrap();
        fs::write(path, content).unwrap();
    }
    folder
}

pub fn run_file(name: &str, content: impl AsRef<[u8]>) -> Finished {
    among(&[(name, content)], &["run", name])
}
