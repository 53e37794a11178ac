//! `Random`. With a seed it gives .NET's sequence, by Knuth's subtractive method. Without one nothing can be known.

use super::{Class, Context, Layout, Outcome, Value, bounds, member};

pub const CLASSES: &[Class] = &[Class::new(
    "System",
    "class Random",
    &[
        member("new()", unseeded),
        member("static get Random Shared", unseeded),
        member("new(int Seed)", |context, args| {
            context.charge(300)?;
            context.new_foreign(context.returns, Generator::new(args[0].as_int()), size_of::<Generator>())
        }),
        member("int Next()", |context, args| draw(context, args[0], Generator::next).map(Value::int)),
        member("int Next(int maxValue)", |context, args| {
            bounds::non_negative(context, args[1], "maxValue")?;
            between(context, args[0], 0, args[1].as_long())
        }),
        member("int Next(int minValue, int maxValue)", |context, args| {
            if args[1].as_int() > args[2].as_int() {
                return Err(bounds::out_of_range(context, "'minValue' cannot be greater than maxValue.", "minValue"));
            }
            between(context, args[0], args[1].as_long(), args[2].as_long())
        }),
        member("double NextDouble()", |context, args| draw(context, args[0], Generator::fraction).map(Value::double)),
    ],
)
.missing("GetItems NextBytes NextInt64 NextSingle Shuffle")];

const MODULUS: i32 = i32::MAX;

struct Generator {
    /// Slot 0 is unused.
    state: [i32; 56],
    position: usize,
}

impl Generator {
    fn new(seed: i32) -> Generator {
        let mut state = [0; 56];
        let (mut previous, mut current) = (161_803_398 - seed.saturating_abs(), 1);
        state[55] = previous;
        for step in 1..55 {
            state[21 * step % 55] = current;
            (previous, current) = (current, difference(previous, current));
        }
        for _ in 0..4 {
            for at in 1..56 {
                state[at] = difference(state[at], state[1 + (at + 30) % 55]);
            }
        }
        Generator { state, position: 0 }
    }

    fn next(&mut self) -> i32 {
        self.position = self.position % 55 + 1;
        let raw = self.state[self.position].wrapping_sub(self.state[(self.position + 20) % 55 + 1]);
        self.state[self.position] = difference(raw.min(MODULUS - 1), 0);
        self.state[self.position]
    }

    fn fraction(&mut self) -> f64 {
        f64::from(self.next()) * (1.0 / f64::from(MODULUS))
    }

    /// For a range wider than an `int`, a second draw gives a sign.
    fn fine_fraction(&mut self) -> f64 {
        let magnitude = f64::from(self.next());
        let signed = if self.next() % 2 == 0 { -magnitude } else { magnitude };
        (signed + f64::from(MODULUS - 1)) / (2.0 * f64::from(MODULUS) - 1.0)
    }
}

fn difference(left: i32, right: i32) -> i32 {
    let difference = left.wrapping_sub(right);
    if difference < 0 { difference + MODULUS } else { difference }
}

fn unseeded(context: &mut Context, _: &[Value]) -> Outcome {
    Ok(context.allocate(context.returns, Layout::Opaque, 0)?.0)
}

fn draw<T>(context: &mut Context, random: Value, take: fn(&mut Generator) -> T) -> Outcome<T> {
    let drawn = context.foreign_mut(random).map(take);
    drawn.ok_or_else(|| context.unsupported("`Random` without a seed"))
}

fn between(context: &mut Context, random: Value, least: i64, beyond: i64) -> Outcome {
    let range = beyond - least;
    if range <= 1 && context.foreign::<Generator>(random).is_none() {
        return Ok(Value::int(least as i32));
    }
    let fraction =
        draw(context, random, if range <= MODULUS.into() { Generator::fraction } else { Generator::fine_fraction })?;
    Ok(Value::int(((fraction * range as f64) as i64 + least) as i32))
}
