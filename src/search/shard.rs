//! The solutions of one control-flow signature, and the search for the nearest.

use super::embedding::Sketch;
use super::{Embedding, Signature};

const FORMAT: u8 = 1;

/// The solutions of one signature, with their embeddings.
pub struct Shard {
    signature: Signature,
    solutions: Vec<(String, Embedding)>,
    /// Side by side, so that most solutions are ruled out by a few vector instructions.
    sketches: Vec<Sketch>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Neighbour<'a> {
    pub squared_distance: u32,
    pub source: &'a str,
}

impl Shard {
    pub fn new(signature: Signature, solutions: Vec<(String, Embedding)>) -> Shard {
        let sketches = solutions.iter().map(|(_, embedding)| embedding.sketch()).collect();
        Shard { signature, solutions, sketches }
    }

    pub fn signature(&self) -> Signature {
        self.signature
    }

    pub fn sources(&self) -> impl Iterator<Item = &str> {
        self.solutions.iter().map(|(source, _)| source.as_str())
    }

    pub fn embeddings(&self) -> impl Iterator<Item = &Embedding> {
        self.solutions.iter().map(|(_, embedding)| embedding)
    }

    /// Exactly the `count` nearest by the paper's distance, nearest first. Of equals, the earlier wins.
    pub fn nearest(&self, target: &Embedding, count: usize) -> Vec<Neighbour<'_>> {
        let wanted = target.sketch();
        let mut found: Vec<Neighbour> = Vec::with_capacity(count + 1);
        let mut reach = f32::INFINITY;
        for (sketch, (source, embedding)) in self.sketches.iter().zip(&self.solutions) {
            if at_least(sketch, &wanted) > reach {
                continue;
            }
            let squared_distance = embedding.squared_distance(target);
            let place = found.partition_point(|other| other.squared_distance <= squared_distance);
            found.insert(place, Neighbour { squared_distance, source });
            found.truncate(count);
            if let Some(last) = found.last().filter(|_| found.len() == count) {
                // The margin covers the sketches' rounding.
                reach = last.squared_distance as f32 * 1.001 + 0.5;
            }
        }
        found
    }

    /// The same shard always gives the same bytes, which carry their format version.
    pub fn to_bytes(&self) -> Vec<u8> {
        postcard::to_extend(&(self.signature, &self.solutions), vec![FORMAT]).expect("writing to memory cannot fail")
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Shard, String> {
        match bytes {
            [FORMAT, body @ ..] => postcard::from_bytes(body)
                .map(|(signature, solutions)| Shard::new(signature, solutions))
                .map_err(|error| format!("the shard is damaged: {error}")),
            [format, ..] => Err(format!("the shard has format {format}, and this sarf reads format {FORMAT}")),
            [] => Err("the shard is empty".to_owned()),
        }
    }

    /// About the most memory that it comes to hold.
    pub fn weight(&self) -> usize {
        let fixed = size_of::<Sketch>() + size_of::<String>();
        self.solutions.iter().map(|(source, embedding)| fixed + source.len() + embedding.weight()).sum()
    }
}

/// Sums in four lanes, which the compiler turns into vector instructions.
fn at_least(left: &Sketch, right: &Sketch) -> f32 {
    let mut lanes = [0.0; 4];
    for (left, right) in left.chunks_exact(4).zip(right.chunks_exact(4)) {
        for lane in 0..4 {
            lanes[lane] += (left[lane] - right[lane]).powi(2);
        }
    }
    lanes.iter().sum()
}

#[cfg(test)]
mod tests {
    use super::{Embedding, Shard, Signature};

    fn random_embedding(random: &mut fastrand::Rng) -> Embedding {
        let count = random.usize(5..40);
        Embedding::default().with((0..count).map(|_| (random.u64(0..40) << 40, random.u8(1..9))))
    }

    #[test]
    fn finds_what_a_full_scan_finds_before_and_after_storing() {
        let mut random = fastrand::Rng::with_seed(1);
        let solutions: Vec<_> = (0..300).map(|number| (number.to_string(), random_embedding(&mut random))).collect();
        let shard = Shard::from_bytes(&Shard::new(Signature(7), solutions.clone()).to_bytes()).unwrap();
        for _ in 0..30 {
            let target = random_embedding(&mut random);
            let mut scanned: Vec<_> = solutions.iter().collect();
            scanned.sort_by_key(|(_, embedding)| embedding.squared_distance(&target));
            let found = shard.nearest(&target, 5);
            assert!(found.iter().map(|near| near.source).eq(scanned[..5].iter().map(|(source, _)| source.as_str())));
        }
    }

    #[test]
    fn names_a_format_that_it_cannot_read() {
        assert!(Shard::from_bytes(&[9, 0]).err().unwrap().contains("format 9"));
        assert!(Shard::from_bytes(&[1, 0xff]).err().unwrap().contains("damaged"));
    }
}
