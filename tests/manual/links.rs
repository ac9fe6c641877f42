//! What points into the manual leads somewhere, and each page can be found.

use std::fs;
use std::path::Path;

use super::page::{Page, REPOSITORY, files_of_repository};

#[test]
fn each_link_leads_to_a_file_and_to_its_heading() {
    for page in Page::all() {
        for target in page.link_targets().into_iter().filter(|it| !it.starts_with("http")) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let path =
                if file.is_empty() { page.path.clone() } else { page.path.with_file_name(file) };
            let place = format!("{}: {target}", page.path.display());
            assert!(Path::new(REPOSITORY).join(&path).exists(), "{place}");
            if !anchor.is_empty() {
                assert!(Page::read(&path).anchors().iter().any(|it| it == anchor), "{place}");
            }
        }
    }
}

#[test]
fn the_readme_leads_to_each_page() {
    let readme = Page::read(Path::new("README.md"));
    let targets = readme.link_targets();
    for page in Page::all().iter().filter(|page| page.path != readme.path) {
        let is_listed = targets.iter().any(|target| Path::new(target) == page.path);
        assert!(is_listed, "{}", page.path.display());
    }
}

#[test]
fn each_page_that_a_comment_or_a_script_names_exists() {
    for file in files_of_repository() {
        let Ok(text) = fs::read_to_string(Path::new(REPOSITORY).join(&file)) else { continue };
        let words = text.split(|c: char| !c.is_alphanumeric() && !"/.-_".contains(c));
        for word in words.map(|word| word.trim_matches(['.', '/'])) {
            if word.starts_with("docs/") && word.ends_with(".md") {
                assert!(Path::new(REPOSITORY).join(word).exists(), "{}: {word}", file.display());
            }
        }
    }
}
