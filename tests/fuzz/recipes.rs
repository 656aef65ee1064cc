//! The reader of recipes. `mli map` runs none of their commands.

use super::*;

#[test]
fn damaged_recipes_are_read_or_refused() {
    let mut recipes = files_in("mappings");
    recipes.retain(|file| file.ends_with("recipe.toml"));
    let (recipes, folder) = (contents(&recipes), tempfile::tempdir().unwrap());
    fs::write(folder.path().join("text"), "").unwrap();
    let mut campaign = Campaign::new();
    for _ in campaign.trials(60) {
        let recipe = campaign.damaged(&recipes);
        fs::write(folder.path().join("recipe.toml"), &recipe).unwrap();
        let done = mli(folder.path(), &["map", "text", "--lang", "."]);
        if !(done.status.success() || matches!(done.status.code(), Some(1 | 2)) && !done.stderr.is_empty()) {
            campaign.found("toml", &recipe, &format!("{}\n{}", done.status, String::from_utf8_lossy(&done.stderr)));
        }
    }
    campaign.end();
}
