//! Makes cargo embed the kit afresh when one of its files is changed, added or removed.

fn main() {
    for folder in ["mappings", "md-logic", "l-source"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
