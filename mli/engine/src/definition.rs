//! What a name stands for, and the operation macros that exist from the start.

use std::rc::Rc;

use serde::{Deserialize, Serialize};
use smallvec::smallvec;

use crate::structure::{After, Delimiter, Delimiters, Part, Parts, Structure};
use crate::symbols::Symbol;
use crate::text::{Char, Text, widen};
use crate::words::{Word, Words};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Kind {
    Macro,
    Insert,
    Skip,
    Warning,
    Stop,
}

impl Kind {
    pub const ALL: [Kind; 5] = [Kind::Macro, Kind::Insert, Kind::Skip, Kind::Warning, Kind::Stop];

    pub fn noun(self) -> &'static str {
        ["macro", "insert", "skip", "warning marker", "stop marker"][self as usize]
    }
}

/// In rising order of precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Scope {
    BuiltIn,
    Global,
    Local,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct SkipOptions {
    pub delimiters: bool,
    pub text: bool,
    pub matched: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Meaning {
    Macro { text: Rc<Text>, temporaries: usize, straight: bool },
    Operation(Operation),
    Insert { protected: bool },
    Skip(SkipOptions),
    Warning,
    Stop,
}

pub(crate) struct Definition {
    pub structure: Rc<Structure>,
    pub meaning: Meaning,
}

impl Definition {
    /// A number, not 0, that two definitions of one name share only if they are scanned alike.
    pub fn shape(&self) -> u64 {
        let traits = match self.meaning {
            Meaning::Skip(SkipOptions { delimiters, text, matched }) => {
                8 | u64::from(delimiters) << 2 | u64::from(text) << 1 | u64::from(matched)
            }
            Meaning::Macro { straight, .. } => 1 + u64::from(straight),
            Meaning::Operation(_) => 3,
            Meaning::Insert { protected } => 4 + u64::from(protected),
            Meaning::Warning => 6,
            Meaning::Stop => 7,
        };
        self.structure.identity << 4 | traits
    }

    pub fn kind(&self) -> Kind {
        match self.meaning {
            Meaning::Macro { .. } | Meaning::Operation(_) => Kind::Macro,
            Meaning::Insert { .. } => Kind::Insert,
            Meaning::Skip(_) => Kind::Skip,
            Meaning::Warning => Kind::Warning,
            Meaning::Stop => Kind::Stop,
        }
    }

    /// Roughly the bytes that it takes from the workspace.
    pub fn size(&self) -> usize {
        let text = match &self.meaning {
            Meaning::Macro { text, .. } => text.chars.len(),
            _ => 0,
        };
        size_of::<(Self, Symbol, Text)>() + text * size_of::<Char>() + size_of_val(&self.structure.delimiters[..])
    }

    /// Which system word an operation macro's delimiter is.
    pub fn word(&self, delimiter: usize) -> Option<Word> {
        let Meaning::Operation(operation) = self.meaning else { return None };
        Some(operation.syntax().get(delimiter.checked_sub(1)?)?.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Operation {
    Define(Kind, Scope),
    Hide(Kind),
    Set,
    Go,
    Length,
    Substring,
    PermanentVariables,
    CharacterVariables,
    Note,
    Alter,
}

const OPERATIONS: [(&str, Operation); 21] = {
    use {Kind::*, Operation::*, Scope::*};
    [
        ("MCDEF", Define(Macro, Local)),
        ("MCDEFG", Define(Macro, Global)),
        ("MCINS", Define(Insert, Local)),
        ("MCINSG", Define(Insert, Global)),
        ("MCSKIP", Define(Skip, Local)),
        ("MCSKIPG", Define(Skip, Global)),
        ("MCWARN", Define(Warning, Local)),
        ("MCWARNG", Define(Warning, Global)),
        ("MCSTOP", Define(Stop, Local)),
        ("MCNODEF", Hide(Macro)),
        ("MCNOINS", Hide(Insert)),
        ("MCNOSKIP", Hide(Skip)),
        ("MCNOWARN", Hide(Warning)),
        ("MCSET", Set),
        ("MCGO", Go),
        ("MCLENG", Length),
        ("MCSUB", Substring),
        ("MCPVAR", PermanentVariables),
        ("MCCVAR", CharacterVariables),
        ("MCNOTE", Note),
        ("MCALTER", Alter),
    ]
};

impl Operation {
    /// The delimiters after the name, numbered from 1. Each has its successor and its alternative, or 0.
    #[rustfmt::skip]
    fn syntax(self) -> &'static [(Word, usize, usize)] {
        use Word::*;
        const END: (Word, usize, usize) = (EndOfLine, 0, 0);
        match self {
            Self::Hide(_) => &[],
            Self::Define(Kind::Macro, _) => &[(Vars, 2, 2), (As, 4, 3), (Ssas, 4, 0), END],
            Self::Define(Kind::Insert | Kind::Skip, _) | Self::CharacterVariables => &[(Comma, 2, 2), END],
            Self::Define(..) | Self::PermanentVariables | Self::Note => &[END],
            Self::Set => &[(Equals, 2, 0), END],
            Self::Alter => &[(To, 2, 0), END],
            Self::Length => &[(Close, 0, 0)],
            Self::Substring => &[(Comma, 2, 0), (Comma, 3, 0), (Close, 0, 0)],
            Self::Go => &[
                (If, 4, 2), (Unless, 4, 3), END,
                (Ge, 3, 5), (Gr, 3, 6), (En, 3, 7), (Bc, 3, 8), (Equals, 3, 0),
            ],
        }
    }
}

/// The operation macros, with their delimiters spelt as `words` now has them.
pub(crate) fn operation_macros(words: &Words) -> impl Iterator<Item = Definition> {
    OPERATIONS.into_iter().map(|(name, operation)| {
        let bracketed = matches!(operation, Operation::Length | Operation::Substring);
        let mut parts: Parts = smallvec![Part { atom: widen(name), gap: bracketed }];
        if bracketed {
            parts.push(Part { atom: widen("("), gap: false });
        }
        let delimiter = |parts, next, alternative| Delimiter {
            after: if next == 0 { After::Close } else { After::Expect(next) },
            alternative: (alternative != 0).then_some(alternative),
            ..Delimiter::closing(parts)
        };
        let syntax = operation.syntax();
        let mut delimiters: Delimiters = smallvec![delimiter(parts, syntax.len().min(1), 0)];
        delimiters.extend(syntax.iter().map(|&(word, next, alternative)| {
            delimiter(smallvec![Part { atom: words.spelling(word).into(), gap: false }], next, alternative)
        }));
        Definition { structure: Rc::new(Structure::new(delimiters, false)), meaning: Meaning::Operation(operation) }
    })
}
