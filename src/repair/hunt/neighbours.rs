//! Picks the solutions to align with.

use std::sync::Arc;

use crate::align::tree_distance;
use crate::repair::bench::Bench;
use crate::repair::knowledge::{Reference, Shelf};
use crate::repair::{Nearness, Settings};
use crate::search::{Embedding, OwnNames, Shard, Shards, Signature, Structure, Unavailable};
use crate::syntax::{Tree, parse_draft};

/// Structures rarer than these are only found by an exact match.
const COMPARED_STRUCTURES: usize = 300;
const NEARBY_STRUCTURES: usize = 2;
const FROM_THE_PANEL: usize = 3;

/// The nearest of the same control flow, then of the nearest other structures, then of any on the panel.
pub fn find(
    tree: &Tree,
    bench: &mut Bench,
    settings: &Settings,
    shards: &dyn Shards,
    shelf: &mut Shelf,
) -> Result<Vec<Arc<Reference>>, Unavailable> {
    let (structure, embedding, known) = (Structure::of(tree), Embedding::of(tree), bench.knowledge.structures());
    let own = structure.signature();
    let mut wanted: Vec<Signature> =
        known.iter().map(|(signature, _)| *signature).filter(|signature| *signature == own).collect();
    if settings.nearby {
        let others = known.iter().take(COMPARED_STRUCTURES).filter(|(signature, _)| *signature != own);
        let mut others: Vec<_> = others.map(|(signature, other)| (structure.distance(other), *signature)).collect();
        others.sort_by_key(|(distance, _)| *distance);
        wanted.extend(others.iter().take(NEARBY_STRUCTURES).map(|(_, signature)| *signature));
    }
    let mut fetched = if wanted.is_empty() { Vec::new() } else { shards.fetch(&wanted)? };
    fetched.sort_by_key(|shard| wanted.iter().position(|signature| *signature == shard.signature()));

    let mut references = Vec::new();
    for shard in &fetched {
        let count = if shard.signature() == own { settings.neighbours } else { 1 };
        references.extend(
            nearest(shard, tree, &embedding, count, settings.nearness)
                .into_iter()
                .filter_map(|source| shelf.get(source, bench)),
        );
    }
    if settings.nearby {
        let is_new = |reference: &&Arc<Reference>| !references.iter().any(|known| Arc::ptr_eq(known, reference));
        let mut panel: Vec<_> = bench.knowledge.studied().panel.iter().filter(is_new).collect();
        panel.sort_by_cached_key(|reference| reference.embedding.squared_distance(&embedding));
        references.extend(panel.into_iter().take(FROM_THE_PANEL).cloned());
    }
    Ok(references)
}

fn nearest<'a>(shard: &'a Shard, tree: &Tree, embedding: &Embedding, count: usize, nearness: Nearness) -> Vec<&'a str> {
    let distances: Vec<usize> = match nearness {
        Nearness::PositionAware => {
            return shard.nearest(embedding, count).into_iter().map(|neighbour| neighbour.source).collect();
        }
        Nearness::PlainVectors => {
            shard.embeddings().map(|other| other.squared_plain_distance(embedding) as usize).collect()
        }
        Nearness::TreeEdits => {
            let own_names = OwnNames::of(tree);
            let distance = |other: Tree| {
                let other_names = OwnNames::of(&other);
                let label =
                    |of: &Tree, id| if std::ptr::eq(of, tree) { &own_names } else { &other_names }.anonymous(of, id);
                tree_distance((tree, &[tree.root()]), (&other, &[other.root()]), label)
            };
            shard.sources().map(|source| parse_draft(source).map_or(usize::MAX, distance)).collect()
        }
    };
    let mut sources: Vec<_> = distances.into_iter().zip(shard.sources()).collect();
    sources.sort_by_key(|(distance, _)| *distance);
    sources.into_iter().take(count).map(|(_, source)| source).collect()
}
