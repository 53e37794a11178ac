//! Expressions of a given type. Only a bare literal is constant, since Roslyn refuses a constant that overflows.

use super::Generator;

pub const NUMBERS: [&str; 12] =
    ["int", "long", "uint", "ulong", "byte", "sbyte", "short", "ushort", "char", "float", "double", "decimal"];
pub const TYPES: [&str; 14] = [
    "int", "long", "uint", "ulong", "byte", "sbyte", "short", "ushort", "char", "float", "double", "decimal", "bool",
    "string",
];

/// The types that become `ty` when the other operand is one. None for the types that operators never give.
fn promoted_to(ty: &str) -> &'static [&'static str] {
    match ty {
        "int" => &["int", "int", "byte", "sbyte", "short", "ushort", "char"],
        "uint" => &["uint", "byte", "ushort", "char"],
        "long" => &["long", "long", "int", "uint", "sbyte", "char"],
        "ulong" => &["ulong", "uint", "byte", "char"],
        "float" => &["float", "float", "int", "long", "ulong"],
        "double" => &["double", "double", "float", "int", "long", "ulong", "char"],
        "decimal" => &["decimal", "decimal", "int", "long", "ulong"],
        _ => &[],
    }
}

fn is_real(ty: &str) -> bool {
    matches!(ty, "float" | "double" | "decimal")
}

impl Generator {
    /// Never zero, so that it may be a divisor.
    pub fn literal(&mut self, ty: &'static str) -> String {
        let small = self.rng.u32(1..100);
        let (whole, fraction) = (self.rng.u32(..2000), self.pick(&["5", "25", "1", "005", "50", "333"]));
        match (ty, self.rng.u32(..8)) {
            ("bool", _) => self.rng.bool().to_string(),
            ("string", _) => self.pick(&["\"\"", "\"a\"", "\"Ab\"", "\"12\"", "\" x \""]).to_owned(),
            ("char", _) => self.pick(&["'a'", "'Z'", "'7'", "' '", "'ж'"]).to_owned(),
            (_, 0) => format!("{ty}.MaxValue"),
            ("int" | "long" | "sbyte" | "short" | "float" | "double", 1) => format!("{ty}.MinValue"),
            ("int" | "long" | "sbyte" | "short" | "float" | "double" | "decimal", 2) => format!("(({ty})(-{small}))"),
            ("float", _) => format!("{whole}.{fraction}f"),
            ("double", _) => format!("{whole}.{fraction}"),
            ("decimal", _) => format!("{whole}.{fraction}m"),
            ("int", _) => small.to_string(),
            _ => format!("(({ty}){small})"),
        }
    }

    pub fn variable(&mut self, ty: &'static str) -> String {
        let places: Vec<String> = self.variables.iter().filter(|v| v.ty == ty).map(|v| v.place.clone()).collect();
        self.pick(&places)
    }

    pub fn value(&mut self, ty: &'static str, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.variable(ty) };
        match (ty, self.rng.u32(..14)) {
            (_, 0) => self.variable(ty),
            (_, 1) => format!("Show({})", self.value(ty, depth)),
            (_, 2) => format!("({})", self.assignment(ty, depth)),
            (_, 3) => {
                format!("({} ? {} : {})", self.value("bool", depth), self.value(ty, depth), self.value(ty, depth))
            }
            (_, 4) => self.call(ty, depth),
            ("bool", _) => self.condition(depth),
            ("string", _) => self.text(depth),
            (_, 5) => {
                let subject = self.value("int", depth);
                let [negative, small, other] = [(); 3].map(|()| self.value(ty, 0));
                format!("({subject} switch {{ < 0 => {negative}, 0 or (> 9 and < 60) => {small}, _ => {other} }})")
            }
            (_, 6 | 7) => self.cast(ty, depth),
            _ if promoted_to(ty).is_empty() => self.cast(ty, depth),
            _ => self.arithmetic(ty, depth),
        }
    }

    pub fn assignment(&mut self, ty: &'static str, depth: u32) -> String {
        let place = self.variable(ty);
        let operator = match ty {
            "bool" => self.pick(&["=", "&=", "|=", "^="]),
            // Appending a string to itself in a loop would soon be all of the output.
            "string" => return format!("{place} {} {}", self.pick(&["=", "+=", "??="]), self.literal(ty)),
            _ if self.rng.u32(..4) == 0 => return self.pick(&["@++", "@--", "++@", "--@"]).replace('@', &place),
            _ if is_real(ty) => self.pick(&["=", "+=", "-=", "*=", "/=", "%="]),
            _ => self.pick(&["=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="]),
        };
        format!(
            "{place} {operator} {}",
            self.operand(if matches!(operator, "<<=" | ">>=") { "int" } else { ty }, depth)
        )
    }

    fn operand(&mut self, ty: &'static str, depth: u32) -> String {
        if self.rng.u32(..3) == 0 { self.literal(ty) } else { self.value(ty, depth) }
    }

    /// Two operands in either order, whose common type is `ty`.
    fn operands(&mut self, ty: &'static str, depth: u32) -> (String, String) {
        let other = self.pick(promoted_to(ty));
        let (exact, promoted) = (self.operand(ty, depth), self.value(other, depth));
        if self.rng.bool() { (exact, promoted) } else { (promoted, exact) }
    }

    fn arithmetic(&mut self, ty: &'static str, depth: u32) -> String {
        let operator = match self.rng.u32(..8) {
            0 if !ty.starts_with('u') => return format!("(-({}))", self.value(ty, depth)),
            1 if !is_real(ty) => return format!("(~{})", self.value(ty, depth)),
            2 if !is_real(ty) => {
                return format!(
                    "({} {} {})",
                    self.value(ty, depth),
                    self.pick(&["<<", ">>"]),
                    self.operand("int", depth)
                );
            }
            3 if !is_real(ty) => self.pick(&["&", "|", "^"]),
            4 => {
                return format!(
                    "Math.{}({}, {})",
                    self.pick(&["Min", "Max"]),
                    self.value(ty, depth),
                    self.operand(ty, depth)
                );
            }
            _ => self.pick(&["+", "-", "*", "/", "%"]),
        };
        let (left, right) = self.operands(ty, depth);
        format!("({left} {operator} {right})")
    }

    fn cast(&mut self, ty: &'static str, depth: u32) -> String {
        let from = self.pick(&NUMBERS);
        let context = self.pick(&["", "", "", "unchecked", "checked"]);
        let operand = self.value(from, depth);
        // Roslyn 4.1 has a bug by which neither word reaches into a switch expression.
        let context = if operand.contains(" switch ") { "" } else { context };
        format!("{context}(({ty})({operand}))")
    }

    fn condition(&mut self, depth: u32) -> String {
        match self.rng.u32(..8) {
            0 => format!("(!{})", self.value("bool", depth)),
            1 | 2 => {
                let operator = self.pick(&["&&", "||", "&", "|", "^", "==", "!="]);
                format!("({} {operator} {})", self.value("bool", depth), self.value("bool", depth))
            }
            3 => format!(
                "({} {} {})",
                self.value("string", depth),
                self.pick(&["==", "!="]),
                self.operand("string", depth)
            ),
            _ => {
                let ty = self.pick(&["int", "int", "long", "uint", "ulong", "float", "double", "decimal"]);
                let (left, right) = self.operands(ty, depth);
                format!("({left} {} {right})", self.pick(&["<", "<=", ">", ">=", "==", "!="]))
            }
        }
    }

    fn text(&mut self, depth: u32) -> String {
        let ty = self.pick(&TYPES);
        match self.rng.u32(..4) {
            0 => format!("({} + {})", self.value("string", depth), self.operand(ty, depth)),
            1 => format!("({} + {})", self.operand(ty, depth), self.value("string", depth)),
            2 => format!("({}).ToString()", self.value(ty, depth)),
            _ => format!(
                "$\"<{{{}{}}}>\"",
                self.variable(ty),
                self.pick(&["", ",6", ",-4", ":F2", ":N1", ":0.0#", ":E3"])
            ),
        }
    }

    fn call(&mut self, ty: &'static str, depth: u32) -> String {
        let Some(method) = self.methods.iter().rev().find(|method| method.returns == ty) else {
            return self.variable(ty);
        };
        let (name, parameter, by_reference) = (method.name.clone(), method.parameter, method.by_reference);
        let shared = std::iter::repeat_with(|| self.variable(by_reference)).find(|place| !place.contains("List"));
        format!("{name}({}, ref {})", self.operand(parameter, depth), shared.unwrap_or_default())
    }
}
