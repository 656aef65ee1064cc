//! The check of the fixed point, with a kit whose "ML/I in L" is a script that calls `ml1`.

use super::*;

fn desk_with_kit() -> Desk {
    let desk = Desk::new();
    let recipe = SAY_RECIPE.replace(r#"["say"]"#, "['l']\ndefault-target = 'script'");
    desk.write("say/recipe.toml", recipe).write("say/module/a.l", "");
    desk.write("kit/l-source/1.l", format!("'{ML1}' \"$@\"\n")).write("kit/mappings/README.md", "");
    fs::rename(desk.path("say"), desk.path("kit/mappings/say")).unwrap();
    desk
}

#[test]
fn a_faithful_child_reaches_the_fixed_point() {
    let desk = desk_with_kit();
    desk.mli("bootstrap --kit kit -o child").success().says("fixed point: the two mapped texts are the same");
    desk.write("a.l", "SAY hi\n").mli("map a.l --kit kit --ml1 ./child").success().stdout("echo hi\n");
}

#[test]
fn a_child_that_maps_differently_is_shown_up_and_not_written() {
    let desk = desk_with_kit();
    desk.write("kit/l-source/2.l", "SAY extra >> \"$2\"\n");
    desk.mli("bootstrap --kit kit -o child").code(1).says("\n+extra\n").says("no fixed point");
    assert!(!desk.path("child").exists());
}

#[test]
fn a_fault_is_placed_in_its_own_file() {
    let desk = desk_with_kit();
    desk.write("kit/l-source/2.l", "BAD 2: error: no;\n");
    desk.mli("bootstrap --kit kit").code(1).says("--> kit/l-source/2.l:1:1");
}
