//! Turns lines of source, with their `if`, `while` and `for`, into statements and jumps.

use alloc::vec::Vec;

use super::{Action, Origin, Parser, Script, Statement};
use crate::failure::Failure;

/// Where a jump goes until the end of its block is known, and for good if that never comes.
const END: usize = usize::MAX;
const UNPAIRED: Failure = Failure::Syntax("the braces do not pair up");

/// A block that is open. Each number is that of a statement.
enum Block {
    /// `test` is `None` in the last `else`. `exits` are the jumps that end the earlier branches.
    If {
        test: Option<usize>,
        exits: Vec<usize>,
    },
    Loop {
        test: usize,
        step: Option<Statement>,
    },
}

#[derive(Default)]
struct Builder<'a> {
    statements: Vec<Statement>,
    blocks: Vec<Block>,
    line: u32,
    source: &'a [u8],
}

impl Script {
    /// An event's code. A line that does not parse becomes a statement that fails.
    pub(crate) fn parse<'a>(lines: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let mut builder = Builder::default();
        for line in lines {
            builder.line += 1;
            builder.source = without_comment(line).trim_ascii();
            builder.add(builder.source);
        }
        if !builder.blocks.is_empty() {
            builder.push(Action::Invalid(UNPAIRED));
        }
        Self(builder.statements)
    }

    /// `Program.s`, whose declarations are added to `variables`.
    pub(crate) fn parse_startup(text: &[u8], variables: &mut Vec<(u32, i32)>) -> Self {
        let text = text.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(text);
        Self::parse(text.split(|&byte| byte == b'\n').map(|line| {
            let list = without_comment(line).trim_ascii().strip_prefix(b"int ");
            match list.map(|list| Parser::new(list.trim_ascii(), Origin::Source).declarations()) {
                Some(Ok(declared)) => {
                    variables.extend(declared);
                    &[]
                }
                _ => line,
            }
        }))
    }
}

impl Builder<'_> {
    fn add(&mut self, mut line: &[u8]) {
        if let Some(rest) = line.strip_prefix(b"}") {
            let Some(rest) = rest.trim_ascii().strip_prefix(b"else") else { return self.close() };
            return self.otherwise(rest.trim_ascii());
        }
        line = line.strip_suffix(b"{").unwrap_or(line);
        if let Some(condition) = bracketed(line, "if") {
            let test = self.test(condition);
            self.blocks.push(Block::If { test: Some(test), exits: Vec::new() });
        } else if let Some(condition) = bracketed(line, "while") {
            let test = self.test(condition);
            self.blocks.push(Block::Loop { test, step: None });
        } else if let Some(head) = bracketed(line, "for") {
            let mut parts = head.splitn(3, |&byte| byte == b';').map(<[u8]>::trim_ascii);
            let mut part = || parts.next().unwrap_or_default();
            self.add_plain(part());
            let test = self.test(part());
            let step = Some(part()).filter(|step| !step.is_empty());
            let step = step.map(|step| self.statement(Parser::new(step, Origin::Source).statement()));
            self.blocks.push(Block::Loop { test, step });
        } else {
            self.add_plain(line);
        }
    }

    fn add_plain(&mut self, text: &[u8]) {
        if !text.is_empty() {
            self.push(Parser::new(text, Origin::Source).statement());
        }
    }

    /// Adds the jump past a block. A condition that does not parse counts as false.
    fn test(&mut self, condition: &[u8]) -> usize {
        match Parser::new(condition, Origin::Source).condition() {
            Ok(condition) => self.push(Action::Unless(condition, END)),
            Err(failure) => {
                self.push(Action::Invalid(failure));
                self.push(Action::Jump(END))
            }
        }
    }

    /// `}else`, and what follows it on the line.
    fn otherwise(&mut self, rest: &[u8]) {
        let Some(Block::If { test: Some(test), mut exits }) = self.blocks.pop() else {
            self.push(Action::Invalid(UNPAIRED));
            return;
        };
        exits.push(self.push(Action::Jump(END)));
        self.land(test);
        let test =
            bracketed(rest.strip_suffix(b"{").unwrap_or(rest), "if").map(|condition| self.test(condition));
        self.blocks.push(Block::If { test, exits });
    }

    fn close(&mut self) {
        match self.blocks.pop() {
            Some(Block::If { test, exits }) => test.into_iter().chain(exits).for_each(|jump| self.land(jump)),
            Some(Block::Loop { test, step }) => {
                self.statements.extend(step);
                self.push(Action::Jump(test));
                self.land(test);
            }
            None => _ = self.push(Action::Invalid(UNPAIRED)),
        }
    }

    /// Makes a jump go to the next statement that is added.
    fn land(&mut self, jump: usize) {
        let next = self.statements.len();
        if let Action::Unless(_, target) | Action::Jump(target) = &mut self.statements[jump].action {
            *target = next;
        }
    }

    fn statement(&self, action: Action) -> Statement {
        Statement { line: self.line, source: self.source.into(), action }
    }

    fn push(&mut self, action: Action) -> usize {
        self.statements.push(self.statement(action));
        self.statements.len() - 1
    }
}

/// What stands in the brackets of `keyword(…)`.
fn bracketed<'a>(line: &'a [u8], keyword: &str) -> Option<&'a [u8]> {
    line.strip_prefix(keyword.as_bytes())?.trim_ascii().strip_prefix(b"(")?.strip_suffix(b")")
}

fn without_comment(line: &[u8]) -> &[u8] {
    let mut quoted = false;
    let mut at = 0;
    while let Some(rest) = line.get(at..) {
        match rest {
            [b'/', b'/', ..] if !quoted => return &line[..at],
            [b'\\', ..] if quoted => at += 1,
            [b'"', ..] => quoted = !quoted,
            _ => {}
        }
        at += 1;
    }
    line
}
