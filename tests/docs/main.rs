//! Runs the examples in the Markdown pages, and follows their links. `DOC=text` picks the pages whose path holds it.
//!
//! Each page has a scratch folder with a copy of `examples/`. The words after a block's opening fence say what it is:
//!
//! | Words | The block |
//! |---|---|
//! | `console` | is `$ command` lines, each followed by what it prints. With `fails`, the last command must fail |
//! | `file=NAME` | is written to the folder |
//! | `from=PATH` | is an excerpt of that file of the project |
//! | `ml1`, then a block `output` | is macro text, and what `ml1` makes of it |
//! | `ml1 prelude` | goes before each later piece of macro text |
//!
//! In what is expected, a line `...` stands for any number of lines.

#![cfg(unix)]

mod examples;
mod page;

use std::path::Path;
use std::{env, thread};

use page::Page;

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

/// Checks the pages side by side, and reports all their faults together.
fn check_pages(check: fn(&Page) -> Vec<String>) {
    let wanted = env::var("DOC").unwrap_or_default();
    let mut pages = Page::all_in(Path::new(PROJECT));
    pages.retain(|page| page.name().contains(&wanted));
    assert!(!pages.is_empty(), "no page was found");
    let faults: Vec<_> = thread::scope(|scope| {
        let checks: Vec<_> = pages.iter().map(|page| scope.spawn(move || check(page))).collect();
        checks.into_iter().flat_map(|check| check.join().unwrap()).collect()
    });
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn every_example_gives_what_its_page_shows() {
    check_pages(examples::faults);
}

#[test]
fn every_relative_link_leads_somewhere() {
    check_pages(Page::broken_links);
}

fn made_up(text: &str) -> Page {
    Page::new(Path::new(PROJECT).join("docs/made-up.md"), text)
}

#[test]
fn a_wrong_example_is_caught() {
    for text in [
        "```console\n$ echo a; echo b\na\n```",
        "```console\n$ echo a; echo b\n...\na\n```",
        "```console\n$ false\n```",
        "```console fails\n$ true\n```",
        "```console\nno command\n```",
        "```ml1\nMCDEF a AS b\na\n```\n```output\na\n```",
        "```output\na\n```",
        "```toml from=Cargo.toml\n[no-such-table]\n```",
    ] {
        assert_eq!(examples::faults(&made_up(text)).len(), 1, "{text}");
    }
}

#[test]
fn a_broken_link_is_caught() {
    let page =
        made_up("# A `b`, c\n[1](#a-b-c) [2](../Cargo.toml) [3](https://example.com) [4](none.md) [5](m80.md#none)");
    assert_eq!(page.broken_links().len(), 2);
}
