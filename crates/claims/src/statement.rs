//! What a claim says.

use std::fmt;

use truthbound_check::{Exact, Side, Tasks};

use crate::{Figure, Ratio};

/// The quantity of which a claim speaks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subject {
    /// The best ratio of a class, such as R_n.
    Best(Ratio),
    /// The ratio of the mechanism in a file.
    Mechanism {
        /// The file, as the claim names it. If it is empty, the subject is written as a plain `ratio`.
        file: String,
        /// The number of tasks, if the claim gives one.
        tasks: Option<Tasks>,
    },
}

/// One bound on a subject.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inequality {
    /// The side from which it bounds the subject.
    pub side: Side,
    /// Whether it rules out equality.
    pub strict: bool,
    /// The bound.
    pub figure: Figure,
}

/// A claim: one bound on a subject, or one from each side. A parsed claim's text parses back to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statement {
    /// The quantity of which it speaks.
    pub subject: Subject,
    pub(crate) form: Form,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    OneSided(Inequality),
    /// The lower bound comes first.
    Between([Inequality; 2]),
    /// The distance from `centre` has an upper bound.
    Near {
        centre: Figure,
        radius: Inequality,
    },
}

impl Statement {
    /// The claim of one bound.
    pub fn one_sided(subject: Subject, inequality: Inequality) -> Self {
        Self { subject, form: Form::OneSided(inequality) }
    }

    /// The claim that the subject lies between two figures, or at one of them.
    pub fn between(subject: Subject, lower: Figure, upper: Figure) -> Self {
        let ends = [(Side::Lower, lower), (Side::Upper, upper)];
        Self { subject, form: Form::Between(ends.map(|(side, figure)| Inequality { side, strict: false, figure })) }
    }

    /// The one or two bounds that together say the same, the lower one first.
    pub fn inequalities(&self) -> Vec<Inequality> {
        match &self.form {
            Form::OneSided(only) => vec![only.clone()],
            Form::Between(both) => both.to_vec(),
            Form::Near { centre, radius: Inequality { strict, figure: radius, .. } } => {
                let end = |side, value| Inequality { side, strict: *strict, figure: Figure::exact(Exact::from(value)) };
                vec![
                    end(Side::Lower, &*centre.value - &*radius.value),
                    end(Side::Upper, &*centre.value + &*radius.value),
                ]
            }
        }
    }

    /// The claim for LaTeX's math mode. `escape` makes a file's name fit for text mode.
    pub fn latex(&self, escape: impl Fn(&str) -> String) -> String {
        let subscript = |tasks: &Tasks| match tasks {
            Tasks::Any => r"_{\mathrm{any}}".into(),
            Tasks::Count(n) => format!("_{{{n}}}"),
        };
        let subject = match &self.subject {
            Subject::Best(ratio) => format!("{}{}", ratio.letter(), subscript(&ratio.tasks)),
            Subject::Mechanism { file, .. } if file.is_empty() => r"\mathrm{ratio}".into(),
            Subject::Mechanism { file, tasks } => {
                let tasks = tasks.as_ref().map(subscript).unwrap_or_default();
                format!(r"\mathrm{{ratio}}{tasks}(\mbox{{\texttt{{{}}}}})", escape(file))
            }
        };
        self.written(&subject, [r"\le", r"\ge"], Figure::latex)
    }

    fn written(&self, subject: &str, [at_most, at_least]: [&str; 2], number: impl Fn(&Figure) -> String) -> String {
        let less = |bound: &Inequality| if bound.strict { "<" } else { at_most };
        let relation = |bound: &Inequality| match bound.side {
            Side::Upper => format!("{} {}", less(bound), number(&bound.figure)),
            Side::Lower => format!("{} {}", if bound.strict { ">" } else { at_least }, number(&bound.figure)),
        };
        match &self.form {
            Form::OneSided(only) => format!("{subject} {}", relation(only)),
            Form::Between([lower, upper]) => {
                format!("{} {} {subject} {}", number(&lower.figure), less(lower), relation(upper))
            }
            Form::Near { centre, radius } => format!("|{subject} - {}| {}", number(centre), relation(radius)),
        }
    }
}

impl Subject {
    /// The mechanism's file, if it is a mechanism's ratio.
    pub fn file(&self) -> Option<&str> {
        if let Self::Mechanism { file, .. } = self { Some(file) } else { None }
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Best(ratio) => write!(out, "{ratio}"),
            Self::Mechanism { file, .. } if file.is_empty() => write!(out, "ratio"),
            Self::Mechanism { file, tasks: None } => write!(out, "ratio({file})"),
            Self::Mechanism { file, tasks: Some(tasks) } => write!(out, "ratio_{tasks}({file})"),
        }
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.written(&self.subject.to_string(), ["<=", ">="], |figure| figure.printed.clone()))
    }
}
