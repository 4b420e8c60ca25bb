//! XML as a tree whose texts know their places in the file. A DOCTYPE is passed over, and only
//! XML's own entities are expanded.

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};

use crate::Result;
use crate::model::code::Site;
use crate::model::limits::{MAX_NESTING, MAX_PIECES};
use crate::model::source::Source;
use crate::model::syntax::Snippet;

#[derive(Debug, Default)]
pub(super) struct Element {
    pub(super) name: String,
    attributes: Vec<(String, String)>,
    pub(super) children: Vec<Element>,
    pub(super) text: Snippet,
    /// The start tag.
    pub(super) site: Site,
}

impl Element {
    pub(super) fn attribute(&self, key: &str) -> Option<&str> {
        self.attributes.iter().find(|(name, _)| name == key).map(|(_, value)| value.as_str())
    }
}

/// The root element.
pub(super) fn read(source: Source) -> Result<Element> {
    let text = source.text.trim_start_matches('\u{feff}');
    let skipped = source.text.len() - text.len();
    let mut reader = quick_xml::Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut current, mut parents, mut elements) = (Element::default(), Vec::new(), 0);
    loop {
        let start = skipped + reader.buffer_position() as usize;
        let event = reader.read_event();
        let site = Site { start, end: skipped + reader.buffer_position() as usize };
        let malformed = |why: String| source.error(site, format!("malformed XML: {why}"));
        match event.map_err(|error| malformed(error.to_string()))? {
            Event::Start(_) if parents.len() >= MAX_NESTING => {
                return Err(source.limit(site, MAX_NESTING, "levels of nesting"));
            }
            Event::Start(_) if elements >= MAX_PIECES => {
                return Err(source.limit(site, MAX_PIECES, "XML elements"));
            }
            Event::Start(tag) => {
                elements += 1;
                parents
                    .push(std::mem::replace(&mut current, element(&tag, site).map_err(malformed)?));
            }
            Event::End(_) => {
                let parent =
                    parents.pop().ok_or_else(|| malformed("nothing is open here".into()))?;
                let child = std::mem::replace(&mut current, parent);
                current.children.push(child);
            }
            Event::Text(piece) => current.text.push(&String::from_utf8_lossy(&piece), start),
            Event::CData(piece) => {
                current.text.push(&String::from_utf8_lossy(&piece), start + "<![CDATA[".len())
            }
            Event::GeneralRef(entity) => {
                let piece = expand(&entity).ok_or_else(|| malformed("unknown entity".into()))?;
                current.text.push(&piece, start);
                current.text.push("", site.end);
            }
            Event::Eof if !parents.is_empty() => {
                return Err(source.error(
                    current.site,
                    format!("malformed XML: <{}> is never closed", current.name),
                ));
            }
            Event::Eof => {
                return match <[Element; 1]>::try_from(current.children) {
                    Ok([root]) if current.text.text.trim().is_empty() => Ok(root),
                    _ => Err(malformed("a document is exactly one element".into())),
                };
            }
            Event::Empty(_)
            | Event::Comment(_)
            | Event::Decl(_)
            | Event::PI(_)
            | Event::DocType(_) => {}
        }
    }
}

fn element(tag: &BytesStart, site: Site) -> Result<Element, String> {
    let string = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(|error| error.to_string())?;
        attributes.push((string(attribute.key.as_ref()), string(&attribute.value)));
    }
    let mut text = Snippet::default();
    text.push("", site.end);
    Ok(Element { name: string(tag.name().as_ref()), attributes, children: Vec::new(), text, site })
}

fn expand(entity: &BytesRef) -> Option<String> {
    match entity.resolve_char_ref().ok()? {
        Some(character) => Some(character.to_string()),
        None => resolve_xml_entity(&entity.decode().ok()?).map(str::to_owned),
    }
}
