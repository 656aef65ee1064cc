//! Reading a Markdown page: its fenced blocks, links and headings.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd, TextMergeWithOffset};

use crate::PROJECT;

#[derive(Default)]
pub struct Page {
    path: PathBuf,
    pub blocks: Vec<Block>,
    /// Each with its line.
    links: Vec<(usize, String)>,
    anchors: Vec<String>,
}

pub struct Block {
    pub line: usize,
    words: String,
    pub text: String,
}

impl Block {
    pub fn is(&self, word: &str) -> bool {
        self.words.split(' ').any(|own| own == word)
    }

    pub fn setting(&self, key: &str) -> Option<&str> {
        self.words.split(' ').find_map(|word| word.strip_prefix(key)?.strip_prefix('='))
    }
}

impl Page {
    pub fn all_in(folder: &Path) -> Vec<Page> {
        let mut pages = Vec::new();
        for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
            let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
            if entry.file_type().unwrap().is_dir() && name != "target" && !name.starts_with('.') {
                pages.extend(Page::all_in(&path));
            } else if name.ends_with(".md") {
                pages.push(Page::read(path));
            }
        }
        pages
    }

    fn read(path: PathBuf) -> Page {
        let text = fs::read_to_string(&path).unwrap();
        Page::new(path, &text)
    }

    pub fn new(path: PathBuf, text: &str) -> Page {
        let (mut page, mut inside) = (Page { path, ..Page::default() }, String::new());
        let mut words = String::new();
        for (event, span) in TextMergeWithOffset::new(Parser::new_ext(text, Options::ENABLE_TABLES).into_offset_iter())
        {
            let line = || 1 + text[..span.start].matches('\n').count();
            match event {
                Event::Start(Tag::Heading { .. }) => inside.clear(),
                Event::End(TagEnd::Heading(_)) => page.anchors.push(anchor(&inside)),
                Event::Start(Tag::CodeBlock(kind)) => {
                    inside.clear();
                    words = if let CodeBlockKind::Fenced(words) = kind { words.to_string() } else { String::new() };
                }
                Event::End(TagEnd::CodeBlock) => {
                    page.blocks.push(Block { line: line(), words: words.clone(), text: inside.clone() })
                }
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push((line(), dest_url.to_string()))
                }
                Event::Text(piece) | Event::Code(piece) => inside.push_str(&piece),
                _ => {}
            }
        }
        page
    }

    pub fn name(&self) -> String {
        self.path.strip_prefix(PROJECT).unwrap().display().to_string()
    }

    pub fn broken_links(&self) -> Vec<String> {
        let broken = self.links.iter().filter(|(_, link)| !link.contains(':') && !self.can_follow(link));
        broken.map(|(line, link)| format!("{}:{line}: the link {link} leads nowhere", self.name())).collect()
    }

    fn can_follow(&self, link: &str) -> bool {
        let beside = |file| self.path.parent().unwrap().join(file);
        match link.split_once('#') {
            None => beside(link).exists(),
            Some(("", anchor)) => self.has_anchor(anchor),
            Some((file, anchor)) => beside(file).is_file() && Page::read(beside(file)).has_anchor(anchor),
        }
    }

    fn has_anchor(&self, anchor: &str) -> bool {
        self.anchors.iter().any(|own| own == anchor)
    }
}

/// A heading's name in a link, as GitHub makes it.
fn anchor(heading: &str) -> String {
    heading.to_lowercase().replace(' ', "-").replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
}
