//! The names that columns go by, likeliest first, without case, punctuation or qualifiers.

use crate::read::decode::text::plain;

pub const LATITUDE: &str =
    "latitude lat latituden latitudee7 latitud latitudine breitengrad breite recordlat";
pub const LONGITUDE: &str = "longitude lon lng long longitudeew longitudee7 longitud longitudine längengrad länge recordlong";
pub const ACCURACY: &str = "accuracy horizontalaccuracy accuracyhorizontal hacc haccuracy accu \
    acc horizontalaccuracyestimate errornumerical horizontalerror genauigkeit";
pub const TIME: &str = "timestamp satellitetime datetime time tst fixtime ts t sampletime \
    datetimestamp zeitstempel zeit uhrzeit heure hora timeofday recordtimestamp";
/// These may be when a fix was stored, so they never stand in for one of `TIME` that fails.
pub const OTHER_TIME: &str = "recordtime recordedat measuredat trackedat loggingtime createdat";
pub const DATE: &str = "date datum fecha day";
/// The usual names of a column of people. `Name::person_rank()` knows more.
const PERSON: &str = "participantid participant subjectid subject patientid patient personid \
    person userid user username beiweid individualidentifier individualid individual pid uid \
    subjid usubjid ppid";
/// Words for a person, and words that may go with them in the name of a column of people.
const WHO: &str = "participant subject subj sub patient pat pt ppt pp person user respondent resp \
    individual indiv animal volunteer client member student child enrollee";
const LABEL: &str = "id ids identifier code no nr num number key name uuid guid hash pseudonym";
/// Names that may as well be those of a row or a study.
const VAGUE_PERSON: &str = "recordid id identifier studyid";
/// They name people where nothing else does, and otherwise one person's devices.
const DEVICE_OR_PERSON: &str = "deviceid device tagidentifier";
pub const DEVICE: &str = "devicetag deviceid device";
/// Of the names for people, those that also serve to number rows.
pub const ROW_LABEL: &str = "id uid recordid identifier";
/// Words for the pieces of one person's trace, and for what a receiver measures.
const NO_PEOPLE: &str = "trip track trackid segment leg lap route outing day week month year \
    altitude elevation speed bearing heading";

pub const NORTH_SOUTH: &str = "ns nors northsouth latns latitudens lathem lathemisphere \
    latitudehemisphere latdir latdirection latitudedirection latref latituderef gpslatituderef \
    nsindicator lathemi";
pub const EAST_WEST: &str = "ew we eorw eastwest lonew longew longitudeew lonhem lonhemisphere \
    longhemisphere longitudehemisphere londir longdir londirection longitudedirection lonref \
    longituderef gpslongituderef ewindicator lonhemi longhemi";
pub const OUTLIER: &str = "algorithmmarkedoutlier importmarkedoutlier manuallymarkedoutlier";
/// Only beside one of these is `visible` Movebank's.
pub const MOVEBANK: &str = "locationlat individuallocalidentifier taglocalidentifier eventid";
/// Columns that say whether the receiver had a fix: in words, as a flag, or as a code. A plain `fix`
/// may as well number the rows.
pub const FIX_STATUS: &str = "status fix";
pub const VALID: &str = "valid isvalid validity validfix fixvalid hasfix";
pub const FIX_CODE: &str = "fixmode fixtype fixtypecode fixquality fixstatus";
/// Android's and iOS's marks for a position that an app made up.
pub const MOCK: &str =
    "mock mocked ismock ismocked frommockprovider isfrommockprovider issimulatedbysoftware";
/// Columns that may hold each reading as JSON.
pub const JSON: &str = "data payload json value";
const OTHER_MARKS: &str = "visible manuallymarkedvalid wktpoint";
/// The name that is given to a column which turns out to hold points.
pub const POINT: &str = "wkt point";

/// Words that leave the meaning of a name as it is.
const QUALIFIERS: &str = "gps gnss double location loc position pos coord coords coordinate \
    coordinates geo data value eobs decimal deg degree degrees dd wgs wgs84 84 e7 in m meter \
    meters metre metres ft feet km cm mm utc gmt z local unix epoch posix iso iso8601 8601 s sec \
    secs seconds ms msec millis milliseconds us microseconds ns nanoseconds semicircles";

pub fn listed(list: &str, word: &str) -> Option<usize> {
    // Most words are not in the list at all, which a search for bytes shows at once.
    memchr::memmem::find(list.as_bytes(), word.as_bytes())?;
    list.split(' ').position(|known| known == word)
}

/// A column's name, taken apart.
pub struct Name {
    /// In lower case.
    words: Vec<String>,
    /// The words that are not qualifiers, joined.
    pub key: String,
    pub qualifiers: usize,
}

impl Name {
    pub fn new(text: &str) -> Self {
        let words = words(&plain(text.as_bytes()));
        let core = |word: &&str| listed(QUALIFIERS, word).is_none();
        let core: Vec<&str> = words.iter().map(String::as_str).filter(core).collect();
        let mut name = Self {
            key: core.concat(),
            qualifiers: words.len() - core.len(),
            words,
        };
        if name.key.is_empty() && ["utc", "unix", "epoch"].iter().any(|word| name.has(word)) {
            name.key = "time".into();
        } else if text.starts_with('_') || text == "X_id" {
            // A database's own row number.
            name.key.insert(0, '_');
        } else if name.key == "id" && name.qualifiers > 0 {
            // Such as `location_id`.
            name.key.clear();
        }
        name
    }

    pub fn has(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }

    pub fn is(&self, joined: &str) -> bool {
        let rest = self
            .words
            .iter()
            .try_fold(joined, |rest, word| rest.strip_prefix(word.as_str()));
        rest == Some("")
    }

    pub fn is_among(&self, list: &str) -> bool {
        list.split(' ').any(|known| self.is(known))
    }

    /// Whether it names a person or a phone, which a plain `id` need not.
    pub fn names_owner(&self) -> bool {
        self.person_rank().is_some_and(|(rank, _)| rank != 2)
    }

    /// Whether the column qualifies a fix.
    pub fn is_mark(&self) -> bool {
        let has_key = |list| listed(list, &self.key).is_some();
        [FIX_STATUS, VALID, FIX_CODE, MOCK, OUTLIER]
            .into_iter()
            .any(has_key)
            || [NORTH_SOUTH, EAST_WEST, OTHER_MARKS]
                .iter()
                .any(|list| self.is_among(list))
    }

    /// How likely it is to name people, 0 being the likeliest. Besides the usual names, a word for a
    /// person counts with one for a label, as in `key.userId`, `id_user` and `PTID`.
    pub fn person_rank(&self) -> Option<(u8, usize)> {
        let labels = |text: &str| listed(LABEL, text).is_some();
        let joined = |who: &str| {
            let rest = self.key.strip_prefix(who).or(self.key.strip_suffix(who));
            rest.is_some_and(|rest| {
                labels(rest) || (rest.is_empty() && who.len() > 3 && who != "resp")
            })
        };
        let composed = || {
            let ends_so = matches!(&self.words[..], [.., who, label] if labels(label) && listed(WHO, who).is_some());
            WHO.split(' ').any(joined) || (ends_so && labels(&self.words[0]))
        };
        let among = |rank, list| Some((rank, listed(list, &self.key)?));
        among(0, PERSON)
            .or_else(|| composed().then_some((1, 0)))
            .or_else(|| among(2, VAGUE_PERSON))
            .or_else(|| among(3, DEVICE_OR_PERSON))
    }

    pub fn may_name_people(&self) -> bool {
        self.words
            .iter()
            .all(|word| listed(NO_PEOPLE, word).is_none())
    }

    pub fn same_words(&self, other: &Self) -> bool {
        !self.words.is_empty() && self.words == other.words
    }

    pub fn says_utc(&self) -> bool {
        self.has("utc") || self.has("gmt")
    }
}

/// Split at punctuation and where a capital follows a small letter. What stands in brackets
/// is a remark, of which only the qualifiers count; the "UTC" of `Time (UTC+2)` does not.
fn words(text: &str) -> Vec<String> {
    let (mut spaced, mut after_small) = (String::new(), false);
    for letter in text.chars().take(200) {
        if after_small && letter.is_uppercase() {
            spaced.push(' ');
        }
        after_small = letter.is_lowercase();
        spaced.extend(letter.to_lowercase());
    }
    let split = |text: &str| -> Vec<String> {
        let parts = text.split(|letter: char| !letter.is_alphanumeric());
        parts
            .filter(|part| !part.is_empty())
            .map(String::from)
            .collect()
    };
    let (name, remark) = spaced.split_once(['(', '[']).unwrap_or((&spaced, ""));
    let mut remark = split(remark);
    let offset = remark.iter().any(|word| word.parse::<u16>().is_ok());
    remark.retain(|word| {
        let zone = word == "utc" || word == "gmt";
        listed(QUALIFIERS, word).is_some() && !(zone && offset)
    });
    [split(name), remark].concat()
}
