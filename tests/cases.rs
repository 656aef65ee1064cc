//! Runs every case under `tests/` with `mli test`, so that a new test is a new file.

use assert_cmd::cargo::cargo_bin_cmd;

#[test]
fn every_case_gives_its_expected_results() {
    let done = cargo_bin_cmd!("mli").current_dir(env!("CARGO_MANIFEST_DIR")).args(["test", "tests"]).output().unwrap();
    let report = String::from_utf8_lossy(&[done.stdout, done.stderr].concat()).into_owned();
    // A count of skipped cases would follow: here every source must have its results.
    assert!(done.status.success() && report.ends_with(" 0 failed\n"), "{report}");
}
