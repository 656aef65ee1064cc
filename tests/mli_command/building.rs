//! `build` and `run`.

use super::*;

#[test]
fn the_parts_are_joined_in_order() {
    let desk = Desk::new();
    desk.write("say/head.sh", "#!/bin/sh\necho head").write("say/tail.sh", "echo tail\n");
    desk.write("say/module/b.say", "SAY b\n").write("say/module/a.say", "SAY a").write("say/module/notes.md", "no");
    desk.write("src/hello.say", "SAY program\n").mli("build src/hello.say -t say --keep kept").success().stdout("");
    Command::new(desk.path("hello.sh")).assert().success().stdout("head\nprogram\na\nb\ntail\n");
    assert_eq!(desk.read("kept/build/text.sh"), desk.read("hello.sh"));

    desk.write("say/module/b.say", "\nBAD 3: error: no;\n");
    desk.mli("build src/hello.say -t say").code(1).says("--> say/module/b.say:2:1");
}

#[test]
fn run_passes_on_arguments_streams_and_status() {
    let desk = Desk::new();
    desk.write("a.say", "cat\nSAY \"$1|$2\" >&2\nexit 7\n").write("scratch/.keep", "");
    let mut run = desk.command("run a.say --lang say -- -o");
    run.arg("a; b").env("TMPDIR", desk.path("scratch")).write_stdin("input");
    run.assert().code(7).stdout("input").stderr("-o|a; b\n");
    assert_eq!(fs::read_dir(desk.path("scratch")).unwrap().count(), 1);
}

#[test]
fn an_interrupted_build_leaves_the_old_output_and_no_scratch_files() {
    let desk = Desk::new();
    let stop_mli = "['sh', '-c', 'kill $PPID; while test -f $PWD/text.sh; do :; done']";
    desk.change_recipe(r#"["cp", "text.sh", "program.sh"]"#, stop_mli);
    desk.write("a.say", "").write("old", "precious").write("scratch/.keep", "");
    desk.command("build a.say -t say -o old").env("TMPDIR", desk.path("scratch")).assert().failure();
    assert_eq!(fs::read_dir(desk.path("scratch")).unwrap().count(), 1);
    assert_eq!(desk.read("old"), "precious");
}

#[test]
fn a_missing_or_failing_tool_is_explained_and_map_needs_none() {
    let desk = Desk::new();
    let step = r#"["cp", "text.sh", "program.sh"]"#;
    desk.write("a.say", "SAY hi\n");
    for (command, reason) in [
        ("['no-such-tool'], package = 'toolbox'", "`no-such-tool` was not found: install the package toolbox"),
        ("['false']", "`false` failed"),
        ("['true']", "made no program.sh"),
    ] {
        desk.change_recipe(step, command);
        desk.mli("build a.say -t say").code(1).says(reason);
        desk.mli("map a.say -t say").success();
    }
    assert!(!desk.path("a.sh").exists());
}

#[test]
fn commands_are_chosen_by_the_host_and_filled_in() {
    let desk = Desk::new();
    let here = format!("{}-{}", std::env::consts::ARCH, std::env::consts::OS);
    let runs = "[[run]]\non = 'native'\ncommand = ['{mli}', '--version']\n\
                [[run]]\non = 'cross'\ncommand = ['cat', '{folder}/head.sh']\n[[run]]";
    desk.write("a.say", "");
    for (host, said) in [(here.as_str(), "mli "), ("pdp11-unix", "#!/bin/sh")] {
        desk.change_recipe("[[run]]", &format!("host = '{host}'\n{runs}"));
        desk.mli("run a.say -t say").success().says(said);
    }
}

#[test]
fn a_language_of_ones_own_goes_on_to_a_built_in_target() {
    let desk = Desk::new();
    fs::create_dir_all(desk.path("kit/mappings")).unwrap();
    desk.change_recipe("writes =", "default-target = 'script'\nwrites =");
    fs::rename(desk.path("say"), desk.path("kit/mappings/say")).unwrap();
    desk.write("x/recipe.toml", "version = 1\nreads = 'x'\nwrites = 'say'\npasses = [['x.ml1']]\n");
    desk.write("x/x.ml1", "MCDEF greet AS SAY hello\n").write("a.x", "greet\n");
    desk.mli("--kit kit map a.x -t x").success().stdout("SAY hello\n");
    desk.mli("--kit kit map a.x --lang x").success().stdout("echo hello\n");
    desk.mli("--kit kit run a.x -t x").success().stdout("hello\n");
    desk.mli("--kit kit run a.x --lang x -t script").success().stdout("hello\n");
    desk.mli("--kit kit run a.x --lang x -t say").code(2).says("gives text and no program");
    desk.mli("--kit kit map a.x --lang script -t say").code(2).says("no route leads from script to say");
}

#[test]
fn a_command_gets_the_options_that_it_takes() {
    let desk = Desk::new();
    let run = "['echo', '{options}', 'end']\noptions = { trace = ['-v'], steps = ['--limit={}'] }";
    desk.write("a.say", "").change_recipe(r#"["sh", "{program}"]"#, run);
    desk.mli("run a.say -t say").success().stdout("end\n");
    desk.mli("run a.say -t say --steps 10H --trace").success().stdout("-v --limit=16 end\n");
    desk.mli("run a.say -t say --pc 1").code(2).says("--pc means nothing for the target script");
    desk.mli("build a.say -t say --listing a.prn").code(2).says("--listing means nothing");
    desk.mli("build a.say a.say -t say").code(2).says("from one source");
}

#[test]
fn sigterm_reaches_the_running_program() {
    let desk = Desk::new();
    desk.write("a.say", "trap 'SAY told > heard\nexit' TERM\nkill $PPID\nfor n in 1 2 3 4 5; do sleep 1; done\n");
    desk.mli("run a.say -t say").interrupted();
    assert_eq!(desk.read("heard"), "told\n");
}

#[test]
fn names_reach_a_command_as_they_are() {
    let desk = Desk::new();
    let folder = "it's {program} $(é) \"x\"";
    desk.change_recipe(r#"["sh", "{program}"]"#, "['cat', '{folder}/head.sh']");
    fs::rename(desk.path("say"), desk.path(folder)).unwrap();
    desk.write("a.say", "").command("run a.say -t").arg(folder).assert().success().stdout("#!/bin/sh\n");
}
