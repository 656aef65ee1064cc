//! The cache of snapshots.

use std::fs;

use super::Desk;

/// Long enough to be worth a snapshot. It says `word` for `x`.
fn macros(word: &str) -> String {
    format!("{}MCDEF x AS {word}\n", "MCSET P1 = P1 + 1\n".repeat(1000))
}

#[test]
fn the_cache_never_changes_a_result() {
    let desk = Desk::new();
    let map = |cache: &str| desk.command("map text -t long").env("MLI_CACHE", cache).assert().success();
    let files = || fs::read_dir(desk.path("cache")).unwrap().map(|entry| entry.unwrap().path()).collect::<Vec<_>>();
    desk.write("long/long.ml1", macros("one")).write("text", "x\n");
    map("").stdout("one\n");
    assert!(!desk.path("cache").exists());

    map("cache").stdout("one\n");
    let [first] = &files()[..] else { panic!("one pass keeps one file") };
    desk.write("text", "x x\n");
    map("cache").stdout("one one\n");

    fs::write(first, "damaged").unwrap();
    map("cache").stdout("one one\n").stderr("");
    assert_ne!(fs::read(first).unwrap(), b"damaged");

    desk.write("long/long.ml1", macros("two"));
    map("cache").stdout("two two\n");
    map("text/not-a-folder").stdout("two two\n").stderr("");
}

#[test]
fn only_the_oldest_snapshots_are_removed() {
    let desk = Desk::new();
    desk.write("long/long.ml1", macros("one")).write("text", "x\n").write("cache/mine.txt", "kept");
    for n in 0..70 {
        desk.write(&format!("cache/{n}.snapshot"), "");
    }
    desk.command("map text -t long").env("MLI_CACHE", "cache").assert().success();
    assert_eq!(fs::read_dir(desk.path("cache")).unwrap().count(), 64 + 1);
    assert_eq!(desk.read("cache/mine.txt"), "kept");
}
