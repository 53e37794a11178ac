//! Random well-typed console programs. A seed always gives the same one.
//!
//! They mix every numeric type at its extremes, side effects inside expressions, and jumps through loops and
//! `finally`. Each ends, and prints enough that a wrong value or a wrong order of evaluation shows.

mod expressions;

use fastrand::Rng;

use expressions::{NUMBERS, TYPES};

const METHODS: usize = 3;

pub fn program(seed: u64) -> String {
    let mut generator = Generator { rng: Rng::with_seed(seed), ..Generator::default() };
    generator.program()
}

#[derive(Clone)]
struct Variable {
    /// Any expression that can be assigned to, such as `cell.Int`.
    place: String,
    ty: &'static str,
}

struct Method {
    name: String,
    returns: &'static str,
    parameter: &'static str,
    by_reference: &'static str,
}

#[derive(Default)]
struct Generator {
    rng: Rng,
    variables: Vec<Variable>,
    methods: Vec<Method>,
    names: u32,
    /// What a `break`, `continue` or `return` could leave from here.
    in_loop: bool,
    returns: Option<&'static str>,
}

impl Generator {
    fn program(&mut self) -> String {
        let mut members = String::new();
        let mut fields = String::new();
        for ty in TYPES {
            let [first, second, third, fourth] = [(); 4].map(|()| self.literal(ty));
            members += &format!("static {ty} {ty}Field = {first};\n");
            members += &format!("static {ty}[] {ty}Array = {{ {second}, {third} }};\n");
            members += &format!("static List<{ty}> {ty}List = new() {{ {fourth} }};\n");
            fields += &format!("public {ty} {ty}Part;\n");
            let places =
                ["{}Field", "{}Array[0]", "{}Array[turn++ & 1]", "{}List[0]", "pair.{}Part", "box.Inner.{}Part"];
            self.variables.extend(places.map(|place| Variable { place: place.replace("{}", ty), ty }));
        }
        for _ in 0..METHODS {
            members += &self.method();
        }
        self.returns = None;
        let locals: String = TYPES.map(|ty| self.local(ty)).concat();
        let main: String = (0..20).map(|_| self.guarded_statement()).collect();
        format!(
            "struct Pair\n{{\n{fields}}}\nclass Box {{ public Pair Inner; }}\nclass Program\n{{\n\
             static int turn;\nstatic Pair pair;\nstatic Box box = new Box();\n\
             static T Show<T>(T value) {{ Console.Write(value + \" \"); return value; }}\n\
             {members}static void Main()\n{{\n{locals}{main}}}\n}}\n"
        )
    }

    fn method(&mut self) -> String {
        let [returns, parameter, by_reference] = [(); 3].map(|()| self.pick(&TYPES));
        let name = self.name("Method");
        let outer = self.variables.len();
        self.variables.push(Variable { place: "given".to_owned(), ty: parameter });
        self.returns = Some(returns);
        let (stored, body, result) = (self.value(by_reference, 1), self.block(2), self.value(returns, 2));
        self.variables.truncate(outer);
        let header = format!("static {returns} {name}({parameter} given, ref {by_reference} shared)");
        self.methods.push(Method { name, returns, parameter, by_reference });
        format!("{header}\n{{\nshared = {stored};\n{body}return {result};\n}}\n")
    }

    /// An exception ends only this statement, so the rest of the program still counts.
    fn guarded_statement(&mut self) -> String {
        let (block, shown) = (self.block(2), self.print());
        format!(
            "try\n{{\n{block}{shown}}}\ncatch (Exception e) {{ Console.Write(e.GetType().Name); }}\nConsole.WriteLine();\n"
        )
    }

    fn block(&mut self, depth: u32) -> String {
        let outer = self.variables.len();
        let statements: String = (0..self.rng.u32(1..3)).map(|_| self.statement(depth)).collect();
        self.variables.truncate(outer);
        format!("{{\n{statements}}}\n")
    }

    fn statement(&mut self, depth: u32) -> String {
        let ty = self.pick(&TYPES);
        match self.rng.u32(..if depth == 0 { 8 } else { 16 }) {
            0 | 1 => self.print(),
            2 => self.local(ty) + &self.print(),
            3..=5 => format!("Show({});\n", self.assignment(ty, 2)),
            6 => self
                .pick(&["box.Inner = pair;\n", "pair = box.Inner;\n", "box = new Box { Inner = pair };\n"])
                .to_owned(),
            7 => self.jump(),
            8 | 9 => {
                format!("if ({})\n{}else\n{}", self.value("bool", 2), self.block(depth - 1), self.block(depth - 1))
            }
            10 | 11 => self.repetition(depth - 1),
            12 => {
                let (subject, one, other) = (self.value("int", 1), self.block(depth - 1), self.block(depth - 1));
                format!(
                    "switch ({subject} & 3)\n{{\ncase 0:\ncase 2:\n{one}break;\ndefault:\n{other}goto case 0;\n}}\n"
                )
            }
            13 => {
                let (body, handler) = (self.block(depth - 1), self.block(depth - 1));
                let (filter, cleanup) = (self.value("bool", 2), self.sealed_block(depth - 1));
                format!("try\n{body}catch (ArithmeticException) when ({filter})\n{handler}finally\n{cleanup}")
            }
            14 => format!("checked\n{}", self.block(depth - 1)),
            _ => {
                let (name, body) = (self.name("action"), self.sealed_block(depth - 1));
                format!("Action {name} = () =>\n{body};\n{}{name}();\n", self.statement(0))
            }
        }
    }

    /// A block that no jump may leave.
    fn sealed_block(&mut self, depth: u32) -> String {
        let outer = (std::mem::take(&mut self.in_loop), self.returns.take());
        let block = self.block(depth);
        (self.in_loop, self.returns) = outer;
        block
    }

    fn repetition(&mut self, depth: u32) -> String {
        let (counter, ty) = (self.name("i"), self.pick(&NUMBERS));
        let outer = std::mem::replace(&mut self.in_loop, true);
        let body = format!("{{\nShow({counter});\n{}}}\n", self.block(depth));
        self.in_loop = outer;
        match self.rng.u32(..4) {
            0 => format!("for (int {counter} = 0; {counter} < 2; {counter}++)\n{body}"),
            1 => format!("int {counter} = 2;\nwhile ({counter}-- > 0)\n{body}"),
            2 => format!("int {counter} = 0;\ndo\n{body}while (++{counter} < 2);\n"),
            _ => format!("foreach (var {counter} in {ty}Array)\n{body}"),
        }
    }

    fn jump(&mut self) -> String {
        let jump = match self.returns {
            _ if self.in_loop => self.pick(&["break", "continue"]).to_owned(),
            Some(ty) => format!("return {}", self.value(ty, 1)),
            None => "throw new DivideByZeroException()".to_owned(),
        };
        format!("if ({}) {jump};\n", self.value("bool", 1))
    }

    fn local(&mut self, ty: &'static str) -> String {
        let (name, value) = (self.name("local"), self.literal(ty));
        // Locals are what the engine keeps in registers, so they are drawn as often as all other places together.
        self.variables.extend(vec![Variable { place: name.clone(), ty }; 6]);
        format!("{ty} {name} = {value};\n")
    }

    fn print(&mut self) -> String {
        let ty = self.pick(&TYPES);
        format!("Show({});\n", self.value(ty, 3))
    }

    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.rng.u32(..options.len() as u32) as usize].clone()
    }
}
