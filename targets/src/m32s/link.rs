//! The linker. It puts modules end to end, checks that they agree about the names they share, and fills those in.

use std::collections::HashMap;

use super::memory_map::{CODE_BYTES, DATA_END, SHARED_START, TABLE_BYTES, TABLE_START};
use super::module::{Module, Need, Procedure, Role, Shared};
use crate::Fault;

/// A module, with the name of its file and the place in the program where each of its parts starts.
struct Part<'a> {
    name: &'a str,
    module: &'a Module,
    code: u32,
    table: u16,
    procedure: u16,
}

impl Part<'_> {
    fn place(&self, line: u32) -> String {
        match self.module.origin(0).0 {
            Some(source) => format!("{source}:{line}"),
            None => format!("{}, from line {line}", self.name),
        }
    }

    /// A fault at the place where a procedure is exported, if it is.
    fn heading_fault(&self, procedure: u16, message: String) -> Fault {
        match self.module.shared.iter().find(|shared| shared.role == Role::Export { procedure }) {
            Some(export) => self.name_fault(export, message),
            None => self.fault(1, message),
        }
    }

    fn name_fault(&self, shared: &Shared, message: String) -> Fault {
        let fault = self.fault(shared.line, message);
        Fault { column: fault.line.and(Some(shared.column as usize)).filter(|&column| column > 0), ..fault }
    }

    fn fault(&self, line: u32, message: String) -> Fault {
        match self.module.origin(0).0 {
            Some(source) => Fault::in_source(source, line as usize, message),
            None => Fault::overall(format!("{}: {message}", self.place(line))),
        }
    }
}

/// What is known of a shared name.
struct Symbol<'a> {
    /// The declaration that says most about it, which later ones must agree with.
    model: (&'a Part<'a>, &'a Shared),
    /// The address of data, or the number of a procedure once it is defined.
    value: Option<u16>,
    is_disputed: bool,
}

#[derive(Default)]
struct Linker<'a> {
    program: Module,
    symbols: HashMap<&'a str, Symbol<'a>>,
    faults: Vec<Fault>,
    map: String,
}

/// Makes a program and its link map.
pub fn link(modules: &[(&str, Module)]) -> Result<(Module, String), Vec<Fault>> {
    check_sizes(modules).map_err(|fault| vec![fault])?;
    let mut program = Module { stack_base: SHARED_START as u16, ..Module::default() };
    let parts: Vec<Part> = modules.iter().map(|(name, module)| append(&mut program, name, module)).collect();
    let mut linker = Linker { program, ..Linker::default() };
    for part in &parts {
        part.module.shared.iter().for_each(|shared| linker.declare(part, shared));
    }
    linker.choose_main(&parts);
    parts.iter().for_each(|part| linker.fill_in(part));
    let Linker { program, mut faults, mut map, .. } = linker;
    if program.main.is_none() && faults.is_empty() {
        let fault = |part: &Part| part.heading_fault(0, "the program has no MAIN procedure".into());
        faults.extend(parts.first().map(fault));
    }
    if !faults.is_empty() {
        let file = |fault: &Fault| parts.iter().position(|part| part.module.origin(0).0 == fault.source.as_deref());
        faults.sort_by_key(|fault| (file(fault), fault.line));
        return Err(faults);
    }
    for (number, procedure) in program.procedures.iter().enumerate() {
        map += &format!("code  {:06X}  {}, procedure {number}\n", procedure.entry, procedure.name);
    }
    Ok((program, map))
}

fn check_sizes(modules: &[(&str, Module)]) -> Result<(), Fault> {
    let check = |size: fn(&Module) -> usize, most: usize, what: &str| {
        let total: usize = modules.iter().map(|(_, module)| size(module)).sum();
        if total > most { Err(Fault::overall(format!("the program has more than {most} {what}"))) } else { Ok(()) }
    };
    check(|module| module.code.len(), CODE_BYTES, "bytes of code")?;
    check(|module| module.constants.len(), TABLE_BYTES, "bytes of constants")?;
    check(|module| module.procedures.len(), u16::MAX.into(), "procedures")
}

fn append<'a>(program: &mut Module, name: &'a str, module: &'a Module) -> Part<'a> {
    let (code, procedure) = (program.code.len() as u32, program.procedures.len() as u16);
    let table = ((TABLE_START + program.constants.len()) / 4) as u16;
    program.code.extend(&module.code);
    program.constants.extend(&module.constants);
    program.procedures.extend(module.procedures.iter().map(|it| Procedure { entry: code + it.entry, ..it.clone() }));
    program.sources.extend(module.sources.iter().map(|(address, name)| (code + address, name.clone())));
    program.lines.extend(module.lines.iter().map(|&(address, line)| (code + address, line)));
    Part { name, module, code, table, procedure }
}

/// A caller that does not use a procedure's result need not give its shape.
fn is_vague(shared: &Shared) -> bool {
    shared.role == Role::Import && shared.shape.is_empty()
}

fn agree(a: &Shared, b: &Shared) -> bool {
    match (a.role, b.role) {
        (Role::Common { .. }, _) | (_, Role::Common { .. }) => a.role == b.role && a.shape == b.shape,
        _ => a.shape == b.shape || is_vague(a) || is_vague(b),
    }
}

fn describe(shared: &Shared) -> String {
    match (shared.role, shared.shape.as_str()) {
        (Role::Common { .. }, shape) => shape.to_owned(),
        (Role::Import, "") => "a procedure".to_owned(),
        (_, "") => "a procedure with no result".to_owned(),
        (_, shape) => format!("a {shape} procedure"),
    }
}

impl<'a> Linker<'a> {
    fn declare(&mut self, part: &'a Part<'a>, shared: &'a Shared) {
        let name = &shared.name;
        let new = Symbol { model: (part, shared), value: None, is_disputed: false };
        let symbol = self.symbols.entry(name).or_insert(new);
        let (model_part, model) = symbol.model;
        let mut complain = |message| self.faults.push(part.name_fault(shared, message));
        if !agree(model, shared) {
            symbol.is_disputed = true;
            let (here, there, place) = (describe(shared), describe(model), model_part.place(model.line));
            return complain(format!("{name} is {here} here, but {there} at {place}"));
        }
        match (shared.role, symbol.value) {
            (Role::Common { bytes }, None) => {
                let address = self.program.stack_base;
                symbol.value = Some(address);
                self.map += &format!("data  {address:06X}  {name}, {bytes} bytes\n");
                match address.checked_add(bytes) {
                    Some(end) => self.program.stack_base = end,
                    None => complain(format!("{name} does not fit in the {DATA_END} bytes of the data space")),
                }
            }
            (Role::Export { procedure }, None) => {
                (symbol.model, symbol.value) = ((part, shared), Some(part.procedure + procedure));
            }
            (Role::Export { .. }, Some(_)) => {
                complain(format!("{name} is already defined, at {}", model_part.place(model.line)));
            }
            (Role::Import, None) if is_vague(model) && !is_vague(shared) => symbol.model = (part, shared),
            _ => {}
        }
    }

    fn choose_main(&mut self, parts: &[Part]) {
        for part in parts {
            let Some(main) = part.module.main else { continue };
            let Some(first) = self.program.main else {
                self.program.main = Some(part.procedure + main);
                continue;
            };
            let first = &self.program.procedures[usize::from(first)].name;
            let message = format!("the program already has a MAIN procedure, {first}");
            self.faults.push(part.heading_fault(main, message));
        }
    }

    fn fill_in(&mut self, part: &Part) {
        for shared in &part.module.shared {
            let symbol = self.symbols.get_mut(shared.name.as_str()).expect("every shared name has been declared");
            if symbol.value.is_none() && !std::mem::replace(&mut symbol.is_disputed, true) {
                self.faults.push(part.name_fault(shared, format!("the procedure {} is never defined", shared.name)));
            }
        }
        for fixup in &part.module.fixups {
            if let Err(message) = self.fix(part, (part.code + fixup.address) as usize, fixup.need) {
                self.faults.push(part.fault(part.module.origin(fixup.address).1, message));
            }
        }
    }

    fn fix(&mut self, part: &Part, address: usize, need: Need) -> Result<(), String> {
        let Module { code, procedures, main, .. } = &mut self.program;
        // A name with no value, or with a disputed one, has been reported already.
        let value = |shared: u32| {
            let symbol = &self.symbols[part.module.shared[shared as usize].name.as_str()];
            symbol.value.filter(|_| !symbol.is_disputed)
        };
        let callee = |shared| value(shared).and_then(|number| Some((number, procedures.get(usize::from(number))?)));
        let addend = match need {
            Need::Procedure => part.procedure,
            Need::Table => part.table,
            Need::Value { shared } => value(shared).unwrap_or(0),
            Need::Call { shared, arguments } => {
                let Some((number, callee)) = callee(shared) else { return Ok(()) };
                if Some(number) == *main {
                    return Err(format!("{} is the MAIN procedure, which cannot be called", callee.name));
                }
                callee.check_count(arguments)?;
                number
            }
            Need::Argument { shared, number, bits } => {
                if let Some((_, callee)) = callee(shared) {
                    code[address] = callee.conversion(number, bits).forms()[0].0;
                }
                return Ok(());
            }
        };
        let word = u16::from_be_bytes([code[address], code[address + 1]]).wrapping_add(addend);
        code[address..address + 2].copy_from_slice(&word.to_be_bytes());
        Ok(())
    }
}
