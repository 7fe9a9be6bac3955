//! Weighs the ids that the records state against those that the paths give.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::labels::{Likeness, likeness};
use crate::read::decode::id::unify_ids;
use crate::read::parse::parsed::IdKind;

/// `None` where nothing names the person.
pub type Id = Option<String>;

/// Whose a file is by its path.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Owner {
    pub id: Option<Arc<str>>,
    pub authority: Authority,
}

/// Which ids in the records outrank a path's.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Authority {
    /// Any that differ between the paths, since the name only tells the user's paths apart.
    Provisional,
    /// Those of people, and any that show one path to hold several people.
    #[default]
    Path,
    /// None.
    Final,
}

impl Owner {
    pub fn new(id: Option<&str>, authority: Authority) -> Self {
        let id = id.map(Into::into);
        Self { id, authority }
    }
}

/// What the path and the records say of some rows.
pub type Claim = (Owner, Option<(IdKind, String)>);

/// One person may have had this many phones.
const MOST_PHONES: usize = 3;

/// The person of each claim. With `settled`, the paths are known to be people's.
pub fn resolve<'a>(claims: impl Iterator<Item = &'a Claim> + Clone, settled: bool) -> Vec<Id> {
    let mut values = BTreeMap::<&Owner, BTreeSet<&(IdKind, String)>>::new();
    for (owner, value) in claims.clone() {
        let value = value.iter().filter(|_| owner.authority != Authority::Final);
        values.entry(owner).or_default().extend(value);
    }
    let several: Vec<_> = values.iter().filter(|(_, own)| own.len() > 1).collect();
    // A few devices under what is evidently one person's path are that person's phones.
    let least = if 2 * several.len() <= values.len() {
        Likeness::Word
    } else {
        Likeness::Number
    };
    let is_person = |owner: &Owner, least| {
        let is_id =
            |id: &str| settled || (owner.authority == Authority::Path && likeness(id) >= least);
        let own = &values[owner];
        let are_phones = own.len() <= MOST_PHONES && own.iter().all(|id| id.0 == IdKind::Devices);
        (own.len() == 1 || are_phones) && owner.id.as_deref().is_some_and(is_id)
    };
    let columns_decide = !several.iter().all(|(owner, _)| is_person(owner, least));
    // Files that each call their device 1 do not hold one person.
    let all: Vec<_> = values.values().flatten().collect();
    let distinct = all.iter().collect::<BTreeSet<_>>().len() == all.len();
    let person = |(owner, value): &Claim| {
        let own = &values[owner];
        let outranks = |(kind, _): &&&(IdKind, String)| {
            let is_weak =
                owner.id.is_none() || (owner.authority == Authority::Provisional && distinct);
            *kind == IdKind::People
                || is_weak
                || (columns_decide && !is_person(owner, Likeness::Number))
        };
        match own.first().filter(outranks) {
            None => owner.id.as_deref().map(String::from),
            Some((_, only)) if own.len() == 1 && owner.id.is_some() => Some(only.clone()),
            Some(_) => value.as_ref().map(|(_, id)| id.clone()),
        }
    };
    let mut ids: Vec<Id> = claims.map(person).collect();
    unify_ids(ids.iter_mut().flatten());
    ids
}
