//! Holds the code to the code map in `docs/architecture.md`.

use std::collections::BTreeSet;

use fancy_regex::Regex;

use crate::support::{files, project, read};

/// The names in the first cells of the page's tables.
fn first_cells() -> Vec<String> {
    let page = read(project("docs/architecture.md"));
    let map = page.split("\n## ").find(|section| section.starts_with("Code map")).unwrap();
    let cells = map.lines().filter_map(|line| line.strip_prefix("| ")?.split(" |").next());
    cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).map(str::to_owned).collect()
}

fn modules() -> Vec<String> {
    first_cells().into_iter().filter(|name| !name.ends_with('/')).collect()
}

#[test]
fn the_code_map_names_every_module_and_only_folders_that_exist() {
    let folders = std::fs::read_dir(project("src")).unwrap().map(Result::unwrap).filter(|entry| entry.path().is_dir());
    let in_source: BTreeSet<String> = folders.map(|entry| entry.file_name().into_string().unwrap()).collect();
    assert_eq!(modules().into_iter().collect::<BTreeSet<_>>(), in_source);
    for folder in first_cells().iter().filter(|name| name.ends_with('/')) {
        assert!(project(folder).is_dir(), "{folder} is gone");
    }
}

#[test]
fn a_module_uses_only_those_above_it() {
    let modules = modules();
    for (rank, module) in modules.iter().enumerate().take(modules.len() - 1) {
        let below = modules[rank + 1..].join("|");
        let path = Regex::new(&format!(r"\bcrate::(\{{([^;]*[\s,])?)?({below})\b")).unwrap();
        for file in files(project("src").join(module), "rs") {
            let text = read(&file);
            let found = path.find(&text).unwrap().map(|found| found.as_str());
            assert_eq!(found, None, "{} reaches down", file.display());
        }
    }
}

#[test]
fn the_core_has_no_input_or_output() {
    let outside = Regex::new(r"\b(std::(fs|net|process|env)|tokio|e?println!|dbg!)").unwrap();
    let may_reach_out =
        ["engine/dotnet", "exercise/folder.rs", "exercise/test_files.rs"].map(|path| project("src").join(path));
    for module in modules().iter().take_while(|module| *module != "fleet") {
        for file in files(project("src").join(module), "rs") {
            let text = read(&file);
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let is_exempt = may_reach_out.iter().any(|path| file.starts_with(path)) || file.ends_with("tests.rs");
            assert!(is_exempt || !outside.is_match(code).unwrap(), "{} reaches outside", file.display());
        }
    }
}
