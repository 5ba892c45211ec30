//! A rough split into tokens, for text that may not parse.

use crate::Span;

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl Token<'_> {
    pub fn is_word(&self) -> bool {
        self.text.starts_with(is_letter) && !self.is_number()
    }

    pub fn is_number(&self) -> bool {
        self.text.starts_with(|first: char| first.is_ascii_digit())
    }
}

pub const QUOTES: [char; 4] = ['"', '“', '”', '„'];
const PAIRS: [&str; 12] = [":=", "==", "!=", "<=", ">=", "&&", "||", "->", "<>", "++", "--", "::"];

fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

/// Leaves out comments. An unclosed comment or string gives its opening alone, and ends the list.
pub fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut found = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let (length, closed) = match extent(rest, first) {
            Some(length) => (length, true),
            None => (if first == '/' { 2 } else { first.len_utf8() }, false),
        };
        let start = text.len() - rest.len();
        if !closed || !(rest.starts_with("//") || rest.starts_with("/*")) {
            found.push(Token { text: &rest[..length], span: Span::new(start, start + length) });
        }
        rest = if closed { rest[length..].trim_start() } else { "" };
    }
    found
}

fn extent(rest: &str, first: char) -> Option<usize> {
    if rest.starts_with("//") {
        Some(rest.find('\n').unwrap_or(rest.len()))
    } else if let Some(comment) = rest.strip_prefix("/*") {
        comment.find("*/").map(|end| end + 4)
    } else if QUOTES.contains(&first) {
        string_extent(rest, first)
    } else if is_letter(first) {
        Some(rest.find(|next| !is_letter(next)).unwrap_or(rest.len()))
    } else if first == '\'' && rest.as_bytes().get(2) == Some(&b'\'') {
        Some(3)
    } else if rest.starts_with("'\\") && rest.as_bytes().get(3) == Some(&b'\'') {
        Some(4)
    } else if PAIRS.iter().any(|pair| rest.starts_with(pair)) {
        Some(2)
    } else {
        Some(first.len_utf8())
    }
}

fn string_extent(rest: &str, opening: char) -> Option<usize> {
    let mut characters = rest.char_indices().skip(1);
    loop {
        match characters.next()? {
            (_, '\n') => return None,
            (_, '\\') => _ = characters.next(),
            (at, next) if next == '"' || (opening != '"' && QUOTES.contains(&next)) => {
                return Some(at + next.len_utf8());
            }
            _ => {}
        }
    }
}
