//! The contents of the control store, and the file that holds them: a heading with the version, the name of the
//! source if there is one, a line `ADDRESS BITS LINE` for each word, and `end`.

use super::fields::{self, FALSE, PAGE, TRUE};
use super::graph::Node;
use super::pages::Placed;
use super::{CONTROL_STORE, PAGE_SIZE};
use crate::Fault;

const HEADING: &str = "S130-WCS";
const VERSION: &str = "1";

pub struct Image {
    /// By address, as are the successors of each.
    pub store: Vec<Option<Node>>,
    /// The file of the words' lines, unless that is the assembly text.
    pub source_name: Option<String>,
}

pub fn bits(node: &Node) -> u64 {
    fields::encode(&fields::codes(&node.word, node.yes, node.no))
}

impl Image {
    pub fn new(Placed { nodes, addresses }: Placed, source_name: Option<&str>) -> Self {
        let mut store = vec![None; CONTROL_STORE];
        for (mut node, &address) in nodes.into_iter().zip(&addresses) {
            node.redirect(|next| addresses[next]);
            store[address] = Some(node);
        }
        Self { store, source_name: source_name.map(|name| name.replace(['\n', '\r'], " ")) }
    }

    /// Each word with its address.
    pub fn words(&self) -> impl Iterator<Item = (usize, &Node)> {
        self.store.iter().enumerate().filter_map(|(address, node)| Some((address, node.as_ref()?)))
    }

    pub fn fault(&self, node: &Node, message: String) -> Fault {
        super::fault_on(self.source_name.as_deref(), node.line, message)
    }

    pub fn write(&self) -> String {
        let source = self.source_name.as_ref().map(|name| format!("source {name}\n")).unwrap_or_default();
        let line = |(address, node): (usize, &Node)| format!("{address:03X} {:014X} {}\n", bits(node), node.line);
        format!("{HEADING} {VERSION}\n{source}{}end\n", self.words().map(line).collect::<String>())
    }

    pub fn read(file: &[u8]) -> Result<Self, String> {
        let text = String::from_utf8_lossy(file);
        let mut lines = (1..).zip(text.lines());
        match lines.next().and_then(|(_, line)| line.split_once(' ')) {
            Some((HEADING, VERSION)) => {}
            Some((HEADING, other)) => {
                return Err(format!("this image has version {other}, and only {VERSION} is known"));
            }
            _ => return Err("this is no control store image for the S/130 model".into()),
        }
        let mut image = Self { store: vec![None; CONTROL_STORE], source_name: None };
        for (number, line) in lines {
            if line == "end" {
                return image.checked();
            } else if let Some(name) = line.strip_prefix("source ") {
                image.source_name = Some(name.into());
            } else {
                image.read_word(line).map_err(|why| format!("line {number} of the image is damaged: {why}"))?;
            }
        }
        Err("the image is cut short".into())
    }

    fn read_word(&mut self, text: &str) -> Result<(), String> {
        let numbers = || {
            let [address, bits, line] = text.split(' ').collect::<Vec<_>>()[..] else { return None };
            let address = usize::from_str_radix(address, 16).ok().filter(|&address| address < CONTROL_STORE)?;
            let bits = u64::from_str_radix(bits, 16).ok().filter(|_| bits.len() == 14)?;
            Some((address, bits, line.parse().ok()?))
        };
        let (address, bits, line) = numbers().ok_or("it is not an address, a microword and a line number")?;
        let codes = fields::decode(bits);
        let [page, yes, no] = [PAGE, TRUE, FALSE].map(|field| usize::from(codes[field].unwrap_or(0)));
        let node =
            Node { word: fields::meaning(&codes)?, yes: page * PAGE_SIZE + yes, no: page * PAGE_SIZE + no, line };
        self.store[address].replace(node).map_or(Ok(()), |_| Err("its address comes twice".into()))
    }

    fn checked(self) -> Result<Self, String> {
        let mut wanted = [0].into_iter().chain(self.words().flat_map(|(_, node)| node.successors()));
        let missing = wanted.find(|&address| self.store[address].is_none());
        drop(wanted);
        missing.map_or(Ok(self), |address| Err(format!("the image lacks the word at {address:03X}")))
    }
}
