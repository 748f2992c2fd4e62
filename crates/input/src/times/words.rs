//! What headings and names say.

/// Headings of a column that identifies the tasks, even if it holds numbers.
const NAMES: &str = "name task job id index label item no nr number j row idx num pid uid jobid taskid rowid \
                     tasks jobs aufgabe auftrag tâche tarea";
const TASKS: &str = "task job j aufgabe auftrag tâche tarea";
const MACHINES: &str = "machine machines maschine máquina macchina agent player";
/// These often name a machine, but a task may be called after one too.
const DEVICES: &str = "host server node worker processor cpu gpu";
const TIMES: &str = "time times duration runtime elapsed seconds minutes hours zeit dauer durée tiempo";
const MOMENTS: &str = "start started begin end ended finish finished submit submitted release due deadline";
const UNITS: &str = "s sec secs second seconds ms us µs ns m min mins minutes h hr hrs hours d days";
/// What programs write in place of a number. A row of these is a broken task, not a header.
const NOT_AVAILABLE: &str = "nan na n/a null none nil inf infinity tbd";

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// The runs of letters and of digits, in lower case. `JobID` and `job_id` have the same words.
pub fn words(text: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for c in text.chars() {
        let goes_on =
            last.is_alphanumeric() && last.is_numeric() == c.is_numeric() && !(last.is_lowercase() && c.is_uppercase());
        match words.last_mut() {
            _ if !c.is_alphanumeric() => {}
            Some(word) if goes_on => word.extend(c.to_lowercase()),
            _ => words.push(c.to_lowercase().collect()),
        }
        last = c;
    }
    words
}

/// Whether there are words, and each is in one of the lists.
fn is_made_of(lists: &[&str], text: &str) -> bool {
    let words = words(text);
    !words.is_empty() && words.iter().all(|word| lists.iter().any(|list| is_among(list, word)))
}

/// Whether the text is a word of the list and then a number or a letter, as in `job 3` or `hostA`.
fn is_one_of(list: &str, text: &str) -> bool {
    matches!(&words(text)[..], [kind, which, ..] if is_among(list, kind) && (which.len() == 1 || whole(which).is_some()))
}

/// A number that is written with digits alone.
pub fn whole(cell: &str) -> Option<u64> {
    cell.parse().ok().filter(|_| !cell.starts_with('+'))
}

/// Where the cells start, if they are whole numbers that go up by one.
pub fn counts_from<'a>(cells: impl IntoIterator<Item = &'a str>) -> Option<u64> {
    let mut numbers = cells.into_iter().map(whole);
    let first = numbers.next()??;
    numbers.zip(1..).all(|(number, step)| number.is_some() && number == first.checked_add(step)).then_some(first)
}

/// Whether the cell could head a column, rather than being a mistyped or missing time.
pub fn is_heading(cell: &str) -> bool {
    let lower = cell.to_lowercase();
    let is_spreadsheet_error = lower.starts_with('#') && (lower.ends_with(['!', '?']) || lower == "#n/a");
    let starts_as_number = lower.trim_start_matches(['+', '-', '.', ',']).starts_with(|c: char| c.is_ascii_digit());
    let is_ordinal = lower.starts_with("1st") || lower.starts_with("2nd");
    let is_r_index = lower.starts_with("[,") || lower.ends_with(",]");
    let has_words = lower.contains(char::is_alphabetic) || lower == "#" || is_r_index;
    has_words && (is_ordinal || !starts_as_number) && !is_spreadsheet_error && !is_among(NOT_AVAILABLE, &lower)
}

/// `task`, `Job no.`, `sample_id`, or what pandas calls an index that it has read back.
pub fn heads_names(heading: &str) -> bool {
    let ends_in_id = words(heading).last().is_some_and(|word| word == "id");
    heading == "#" || heading.starts_with("Unnamed: 0") || ends_in_id || is_made_of(&[NAMES], heading)
}

/// `machine`, or `machine no.`
pub fn heads_machines(heading: &str) -> bool {
    is_made_of(&[MACHINES, "id no nr number name"], heading) && mentions_machine(heading)
}

/// Whether a corner says first of all that it heads machines, as `host` and `machine\task` do.
pub fn may_head_machines(corner: &str) -> bool {
    is_made_of(&[MACHINES, DEVICES, NAMES], corner)
        && [MACHINES, DEVICES].iter().any(|list| is_among(list, &words(corner)[0]))
}

pub fn mentions_machine(label: &str) -> bool {
    words(label).iter().any(|word| is_among(MACHINES, word))
}

/// What may stand where the row of headings meets the column of names, such as `task/machine`.
pub fn is_corner(cell: &str) -> bool {
    heads_names(cell) || is_made_of(&[NAMES, MACHINES], cell)
}

/// `task 1`, or `J2`.
pub fn is_a_task(label: &str) -> bool {
    is_one_of(TASKS, label) && words(label).len() == 2
}

/// `machine 1`, or `Machine B`.
pub fn is_a_machine(label: &str) -> bool {
    is_one_of(MACHINES, label)
}

/// `M1`, `host A`, `gpu`, or a machine in so many words.
pub fn may_be_a_machine(label: &str) -> bool {
    is_a_machine(label) || is_one_of("m", label) || is_one_of(DEVICES, label) || is_made_of(&[DEVICES], label)
}

/// Whether the labels are numbered 1 and 2 after the same words, as in `T1 (fast)` and `T2 (slow)`.
pub fn are_first_and_second(first: &str, second: &str) -> bool {
    let numbered = |label: &str, number: &str| {
        let mut words = words(label);
        let at = words.iter().position(|word| whole(word).is_some()).filter(|&at| words[at] == number)?;
        words.truncate(at);
        Some(words)
    };
    numbered(first, "1").is_some_and(|stem| Some(stem) == numbered(second, "2"))
}

/// A word that could go with any table of times.
pub fn is_generic(word: &str) -> bool {
    [NAMES, MACHINES, TIMES, UNITS, "of the in per grand sub load work"].iter().any(|list| is_among(list, word))
}

pub fn is_unit(text: &str) -> bool {
    is_made_of(&[UNITS], text)
}

/// `start` or `End time`, under which `09:30` is a time of day.
pub fn is_a_moment(heading: &str) -> bool {
    words(heading).iter().any(|word| is_among(MOMENTS, word))
}

pub fn mentions_time(heading: &str) -> bool {
    words(heading).iter().any(|word| is_among(TIMES, word))
}

/// `time` or `Duration (s)`, which does not say on which machine.
pub fn is_just_time(heading: &str) -> bool {
    mentions_time(heading) && is_made_of(&[TIMES, UNITS, "in"], heading)
}
