//! The user's own rule for whose a file is: a regular expression on its path.

use regex_lite::Regex;

use super::entry::FoundFile;

#[derive(Debug, Clone)]
pub struct IdPattern(Regex);

impl IdPattern {
    /// The error says what is wrong with it.
    pub fn new(pattern: &str) -> Result<Self, String> {
        Regex::new(pattern)
            .map(Self)
            .map_err(|error| error.to_string())
    }

    /// The groups that matched, joined by slashes; the whole match if there are none.
    fn matched(&self, path: &str) -> Option<String> {
        let found = self.0.captures(path)?;
        let groups = found.iter().skip(usize::from(found.len() > 1)).flatten();
        let id = groups
            .map(|group| group.as_str())
            .collect::<Vec<_>>()
            .join("/");
        (!id.is_empty()).then_some(id)
    }

    /// By the path below the one that the user gave. Failing that, with one more folder at a time.
    pub fn id(&self, file: &FoundFile) -> Option<String> {
        let mut path = file.shown().split_off(file.folder.given_bytes);
        let mut above = file.folder.names[..file.folder.given].iter().rev();
        loop {
            match self.matched(&path) {
                None => path = format!("{}/{path}", above.next()?),
                id => return id,
            }
        }
    }
}
