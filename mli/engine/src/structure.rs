//! Delimiter structures, and the representations that define them.
//!
//! A structure is a graph of delimiters. Each knows what comes after it, and which delimiter may
//! stand in its place. The names are delimiter 0 and its alternatives.

use std::rc::Rc;

use hashbrown::HashMap;
use serde::{Deserialize, Serialize};
use smallvec::{SmallVec, smallvec};

use crate::text::{Alphabet, Atom, Char, NEWLINE, SPACE, STARTLINE, TAB, byte};
use crate::words::{LAYOUT, Word, Words};

/// One atom of a delimiter. If `gap` is set, any number of spaces may follow it.
#[derive(Serialize, Deserialize)]
pub(crate) struct Part {
    pub atom: Atom,
    pub gap: bool,
}

pub(crate) type Parts = SmallVec<[Part; 1]>;
pub(crate) type Delimiters = SmallVec<[Delimiter; 1]>;

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum After {
    Close,
    /// Closes the construction and is scanned again.
    Exclusive,
    Expect(usize),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Delimiter {
    pub parts: Parts,
    pub after: After,
    pub alternative: Option<usize>,
    /// The first character, which is enough to turn most atoms away.
    pub initial: Char,
    /// That character is all of it.
    pub is_character: bool,
}

impl Delimiter {
    pub fn closing(parts: Parts) -> Self {
        let is_character = matches!(&parts[..], [Part { atom, gap: false }] if atom.len() == 1);
        Delimiter { initial: parts[0].atom[0], is_character, parts, after: After::Close, alternative: None }
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Structure {
    pub delimiters: Delimiters,
    /// Written without lists and nodes, as inserts and markers must be.
    pub plain: bool,
    /// It is one atom and no more.
    pub lone: bool,
    /// Tells structures with the same name apart. It is 0 for a lone atom.
    pub identity: u64,
}

/// Structures lately parsed, since a macro that defines a local does so at each of its calls.
#[derive(Default)]
pub(crate) struct Structures {
    recent: HashMap<Box<[Char]>, Rc<Structure>>,
    pub parsed: u64,
}

impl Structures {
    const MOST: usize = 256;

    pub fn get(&mut self, text: &[Char], words: &Words, alphabet: &Alphabet) -> Option<Rc<Structure>> {
        if is_plain_word(text, words, alphabet) {
            return Some(Rc::new(Structure::of_atom(text)));
        }
        if let Some(known) = self.recent.get(text) {
            return Some(known.clone());
        }
        let mut structure = Structure::parse(text, words, alphabet)?;
        if structure.lone {
            return Some(Rc::new(structure));
        }
        if self.recent.len() == Self::MOST {
            self.forget();
        }
        self.parsed += 1;
        structure.identity = self.parsed;
        Some(self.recent.entry(text.into()).or_insert(Rc::new(structure)).clone())
    }

    /// For when a representation may read differently.
    pub fn forget(&mut self) {
        self.recent.clear();
    }
}

#[inline]
pub(crate) fn choices(delimiters: &[Delimiter], first: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(first), |&i| delimiters[i].alternative)
}

/// Whether a representation is one word that can be neither a keyword nor a node.
pub(crate) fn is_plain_word(text: &[Char], words: &Words, alphabet: &Alphabet) -> bool {
    alphabet.is_one_atom(text)
        && byte(text[0]).is_ascii_alphanumeric()
        && text[..1] != *words.spelling(Word::NodeLetter)
        && words.keyword(text).is_none()
}

impl Structure {
    pub fn of_atom(atom: &[Char]) -> Self {
        Structure::new(
            smallvec![Delimiter::closing(smallvec![Part { atom: Atom::from_slice(atom), gap: false }])],
            true,
        )
    }

    pub fn new(delimiters: Delimiters, plain: bool) -> Self {
        let is_atom = |parts: &[Part]| matches!(parts, [Part { gap: false, .. }]);
        let lone = matches!(&delimiters[..], [Delimiter { parts, after: After::Close, .. }] if is_atom(parts));
        Structure { delimiters, plain, lone, identity: 0 }
    }

    /// The delimiter `first` and those that may stand in its place.
    pub fn choices(&self, first: usize) -> impl Iterator<Item = usize> {
        choices(&self.delimiters, first)
    }

    /// `None` if the representation is illegal.
    fn parse(text: &[Char], words: &Words, alphabet: &Alphabet) -> Option<Structure> {
        let mut builder = Builder::default();
        let tokens = join(split(text, words, alphabet)?, alphabet)?;
        let plain = tokens.iter().all(|token| matches!(token, Token::Delimiter(_)));
        let mut tokens = tokens.into_iter().peekable();
        while let Some(token) = tokens.next() {
            builder.take(token, tokens.peek())?;
        }
        let structure = Structure::new(builder.finish()?, plain);
        structure.is_sound().then_some(structure)
    }

    /// Whether it can close, and every delimiter can be reached.
    fn is_sound(&self) -> bool {
        let closes = self.delimiters.iter().any(|d| !matches!(d.after, After::Expect(_)));
        if !closes || self.plain {
            return closes;
        }
        let mut reached = vec![false; self.delimiters.len()];
        let mut waiting = vec![0];
        while let Some(i) = waiting.pop() {
            if !std::mem::replace(&mut reached[i], true) {
                waiting.extend(self.delimiters[i].alternative);
                if let After::Expect(next) = self.delimiters[i].after {
                    waiting.push(next);
                }
            }
        }
        !reached.contains(&false)
    }
}

enum Token<'t> {
    Delimiter(Parts),
    /// A node's digits, less leading zeros: `N0` has none.
    Node(&'t [Char]),
    Keyword(Word),
}

fn split<'t>(text: &'t [Char], words: &Words, alphabet: &Alphabet) -> Option<Vec<Token<'t>>> {
    let digit = |&c: &Char| byte(c).is_ascii_digit();
    let delimiter = |atom: &[Char], gap| Token::Delimiter(smallvec![Part { atom: atom.into(), gap }]);
    let mut tokens = Vec::new();
    let mut pos = 0;
    while pos < text.len() {
        let atom = &text[pos..alphabet.atom_end(text, pos)];
        pos += atom.len();
        if matches!(atom, [SPACE | TAB | NEWLINE | STARTLINE]) {
            continue;
        }
        tokens.push(match words.keyword(atom) {
            Some(Word::Spaces) => delimiter(&[SPACE], true),
            Some(word) => match LAYOUT.iter().find(|(keyword, _)| *keyword == word) {
                Some(&(_, c)) => delimiter(&[c], false),
                None => Token::Keyword(word),
            },
            None if atom[..1] == *words.spelling(Word::NodeLetter) && atom.get(1).is_some_and(digit) => {
                let zeros = atom[1..].iter().take_while(|&&c| byte(c) == b'0').count();
                atom[1..].iter().all(digit).then(|| Token::Node(&atom[1 + zeros..]))?
            }
            None => delimiter(atom, false),
        });
    }
    Some(tokens)
}

/// Makes one delimiter of the atoms that `WITH` and `WITHS` tie together.
fn join<'t>(tokens: Vec<Token<'t>>, alphabet: &Alphabet) -> Option<Vec<Token<'t>>> {
    if !tokens.iter().any(|token| matches!(token, Token::Keyword(Word::With | Word::Withs))) {
        return Some(tokens);
    }
    let mut joined = Vec::new();
    let mut tokens = tokens.into_iter();
    while let Some(token) = tokens.next() {
        let Token::Keyword(tie @ (Word::With | Word::Withs)) = token else {
            joined.push(token);
            continue;
        };
        let (Token::Delimiter(left), Token::Delimiter(mut right)) = (joined.last_mut()?, tokens.next()?) else {
            return None;
        };
        let (last, mut next) = (left.last_mut()?, right.pop()?);
        last.gap |= tie == Word::Withs;
        if !last.gap && alphabet.joins(last.atom[0]) && alphabet.joins(next.atom[0]) {
            return None;
        }
        // A gap takes every space, so it must come after a space that is required.
        if *next.atom == [SPACE] {
            next.gap |= std::mem::take(&mut last.gap);
        }
        left.push(next);
    }
    Some(joined)
}

/// Takes the spaces off the front of `parts`: how many are required, and whether more may follow.
fn take_spaces(parts: &mut &[Part], mut gap: bool) -> (usize, bool) {
    let count = parts.iter().take_while(|part| *part.atom == [SPACE]).count();
    gap |= parts[..count].iter().any(|part| part.gap);
    *parts = &parts[count..];
    (count, gap)
}

/// Whether some text matches both delimiters.
fn overlap(mut a: &[Part], mut b: &[Part]) -> bool {
    let mut gaps = (false, false);
    loop {
        let ((least_a, more_a), (least_b, more_b)) = (take_spaces(&mut a, gaps.0), take_spaces(&mut b, gaps.1));
        if (least_a < least_b && !more_a) || (least_b < least_a && !more_b) {
            return false;
        }
        match (a, b) {
            ([], []) => return true,
            ([x, rest_a @ ..], [y, rest_b @ ..]) if x.atom == y.atom => (a, b, gaps) = (rest_a, rest_b, (x.gap, y.gap)),
            _ => return false,
        }
    }
}

/// An `OPT` whose `ALL` is still to come.
#[derive(Default)]
struct List {
    heads: Vec<usize>,
    /// The delimiters that end its finished branches.
    ends: SmallVec<[usize; 4]>,
}

#[derive(Default)]
struct Builder<'t> {
    delimiters: Delimiters,
    /// The delimiters that lead to whatever comes next.
    loose: SmallVec<[usize; 4]>,
    lists: Vec<List>,
    at_branch_start: bool,
    placed: Vec<(&'t [Char], usize)>,
    gone_to: Vec<(&'t [Char], usize)>,
}

impl<'t> Builder<'t> {
    fn take(&mut self, token: Token<'t>, next: Option<&Token>) -> Option<()> {
        match (token, next) {
            (Token::Delimiter(parts), _) => self.add(parts)?,
            (Token::Node(_), Some(Token::Node(_))) => return None,
            (Token::Node(node), Some(Token::Delimiter(_) | Token::Keyword(Word::Opt))) => {
                if node.is_empty() || self.placed.iter().any(|(other, _)| *other == node) {
                    return None;
                }
                self.placed.push((node, self.delimiters.len()));
            }
            (Token::Node(_), _) if self.loose.is_empty() => return None,
            (Token::Node(node), _) => self.gone_to.extend(self.loose.drain(..).map(|from| (node, from))),
            (Token::Keyword(_), _) if self.at_branch_start => return None,
            (Token::Keyword(Word::Opt), Some(Token::Delimiter(_))) => {
                self.lists.push(List::default());
                self.at_branch_start = true;
            }
            (Token::Keyword(Word::Or), _) => {
                self.lists.last_mut()?.ends.append(&mut self.loose);
                self.at_branch_start = true;
            }
            (Token::Keyword(Word::All), _) => self.loose.append(&mut self.lists.pop()?.ends),
            (Token::Keyword(_), _) => return None,
        }
        Some(())
    }

    fn add(&mut self, parts: Parts) -> Option<()> {
        let new = self.delimiters.len();
        for from in self.loose.drain(..) {
            self.delimiters[from].after = After::Expect(new);
        }
        if std::mem::take(&mut self.at_branch_start) {
            let heads = &mut self.lists.last_mut()?.heads;
            if heads.iter().any(|&head| overlap(&self.delimiters[head].parts, &parts)) {
                return None;
            }
            if let Some(&previous) = heads.last() {
                self.delimiters[previous].alternative = Some(new);
            }
            heads.push(new);
        }

        self.delimiters.push(Delimiter::closing(parts));
        self.loose.push(new);
        Some(())
    }

    fn finish(mut self) -> Option<Delimiters> {
        for (node, from) in self.gone_to {
            self.delimiters[from].after = match node {
                [] => After::Exclusive,
                _ => After::Expect(self.placed.iter().find(|(other, _)| *other == node)?.1),
            };
        }
        self.lists.is_empty().then_some(self.delimiters)
    }
}
