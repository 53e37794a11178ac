//! Groups submissions by how they go about the task.
//!
//! Programs with the same control-flow signature and technique form a group. The largest groups become the
//! approaches, and each other group joins the approach of its technique that is nearest by embedding.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Serialize;

use super::Submission;
use crate::feedback::{Status, cut};
use crate::search::{Embedding, Signature};
use crate::syntax::{Kind, NodeId, Tree};

const MOST_APPROACHES: usize = 9;
/// The example is the most central of this many members.
const SAMPLE: usize = 60;
const LONGEST_OUTLINE: usize = 70;
const LINQ_METHODS: [&str; 17] = [
    "Aggregate",
    "All",
    "Any",
    "Average",
    "Count",
    "Distinct",
    "Except",
    "GroupBy",
    "Max",
    "Min",
    "OrderBy",
    "OrderByDescending",
    "Range",
    "Repeat",
    "Select",
    "Sum",
    "Where",
];

#[derive(Serialize)]
pub(super) struct Approach {
    pub name: String,
    /// The example's control statements, as in `for { if else }`.
    pub outline: String,
    pub submissions: usize,
    pub correct: usize,
    /// An index into the report's submissions.
    pub example: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Technique {
    loop_depth: usize,
    has_several_loops: bool,
    recurses: bool,
    uses_linq: bool,
    sorts: bool,
    branches: bool,
}

struct Member {
    submission: usize,
    is_correct: bool,
    embedding: Embedding,
    outline: String,
}

/// The approaches, the commonest first. Sets each submission's.
pub(super) fn cluster(submissions: &mut [Submission]) -> Vec<Approach> {
    let mut groups = BTreeMap::<(Technique, Signature), Vec<Member>>::new();
    for (index, submission) in submissions.iter().enumerate() {
        let Some(tree) = submission.tree() else { continue };
        groups.entry((Technique::of(&tree), Signature::of(&tree))).or_default().push(Member {
            submission: index,
            is_correct: submission.reply.status == Status::Correct,
            embedding: Embedding::of(&tree),
            outline: cut(outline(&tree, tree.root()).trim(), LONGEST_OUTLINE),
        });
    }
    let mut groups: Vec<_> = groups.into_iter().map(|((technique, _), members)| (technique, members)).collect();
    groups.sort_by_key(|(_, members)| Reverse(members.len()));

    let smallest = (submissions.len() / 40).max(1);
    let mut clusters: Vec<Cluster> = Vec::new();
    let mut others = Vec::new();
    for (technique, members) in groups {
        let example = central(&members);
        let has_room = clusters.len() < MOST_APPROACHES;
        let alike = clusters.iter_mut().filter(|cluster| cluster.technique == Some(technique));
        match alike.min_by_key(|cluster| cluster.example().embedding.squared_distance(&members[example].embedding)) {
            Some(nearest) if !has_room || members.len() < smallest => nearest.members.extend(members),
            _ if has_room => clusters.push(Cluster { technique: Some(technique), members, example }),
            _ => others.extend(members),
        }
    }
    clusters.sort_by_key(|cluster| Reverse(cluster.members.len()));
    if !others.is_empty() {
        clusters.push(Cluster { technique: None, example: central(&others), members: others });
    }
    for (index, cluster) in clusters.iter().enumerate() {
        cluster.members.iter().for_each(|member| submissions[member.submission].approach = Some(index));
    }
    clusters.iter().map(Cluster::describe).collect()
}

struct Cluster {
    /// None for the rare approaches that are shown as one.
    technique: Option<Technique>,
    members: Vec<Member>,
    example: usize,
}

impl Cluster {
    fn example(&self) -> &Member {
        &self.members[self.example]
    }

    fn describe(&self) -> Approach {
        Approach {
            name: self.technique.map_or("Other approaches".into(), Technique::name),
            outline: self.example().outline.clone(),
            submissions: self.members.len(),
            correct: self.members.iter().filter(|member| member.is_correct).count(),
            example: self.example().submission,
        }
    }
}

/// The member nearest to the others, and a correct one if there is one.
fn central(members: &[Member]) -> usize {
    let any_correct = members.iter().any(|member| member.is_correct);
    let candidates = members.iter().enumerate().filter(|(_, member)| member.is_correct == any_correct).take(SAMPLE);
    let spread = |member: &Member| -> u64 {
        let distances = members.iter().take(SAMPLE).map(|other| member.embedding.squared_distance(&other.embedding));
        distances.map(|squared| u64::from(squared.isqrt())).sum()
    };
    candidates.min_by_key(|(_, member)| spread(member)).map_or(0, |(index, _)| index)
}

impl Technique {
    fn of(tree: &Tree) -> Technique {
        let nodes = || tree.descendants(tree.root());
        let callees =
            |below| tree.descendants(below).filter(|id| tree.kind(*id) == Kind::Call).map(|id| tree.child(id, 0));
        let recurses = |method| {
            callees(method).any(|callee| tree.kind(callee) == Kind::Name && tree.symbol(callee) == tree.symbol(method))
        };
        let is_linq = |callee| {
            let is_member = tree.kind(callee) == Kind::Member && tree.name(tree.child(callee, 0)) != "Math";
            is_member && LINQ_METHODS.contains(&tree.name(callee))
        };
        let loop_depth = loop_depth(tree, tree.root());
        let technique = Technique {
            loop_depth: loop_depth.min(2),
            has_several_loops: loop_depth == 1 && nodes().filter(|id| is_loop(tree.kind(*id))).count() > 1,
            recurses: nodes().filter(|id| tree.kind(*id) == Kind::Method).any(recurses),
            uses_linq: nodes().any(|id| tree.kind(id) == Kind::Query) || callees(tree.root()).any(is_linq),
            sorts: callees(tree.root())
                .any(|callee| tree.name(callee) == "Sort" || tree.name(callee).starts_with("OrderBy")),
            branches: loop_depth == 0 && nodes().any(|id| matches!(tree.kind(id), Kind::If | Kind::Switch)),
        };
        let has_more = technique.recurses || technique.uses_linq || technique.sorts;
        Technique { branches: technique.branches && !has_more, ..technique }
    }

    fn name(self) -> String {
        let parts = [
            (self.sorts, "sorting"),
            (self.loop_depth == 1 && !self.has_several_loops, "one loop"),
            (self.has_several_loops, "one loop after another"),
            (self.loop_depth > 1, "nested loops"),
            (self.recurses, "recursion"),
            (self.uses_linq, "LINQ"),
            (self.branches, "branches without a loop"),
        ];
        let parts: Vec<&str> = parts.into_iter().filter_map(|(holds, name)| holds.then_some(name)).collect();
        let name = if parts.is_empty() { "no loop or branch".into() } else { parts.join(" and ") };
        name[..1].to_uppercase() + &name[1..]
    }
}

fn is_loop(kind: Kind) -> bool {
    matches!(kind, Kind::For | Kind::Foreach | Kind::While | Kind::DoWhile)
}

fn loop_depth(tree: &Tree, id: NodeId) -> usize {
    usize::from(is_loop(tree.kind(id)))
        + tree.children(id).iter().map(|child| loop_depth(tree, *child)).max().unwrap_or(0)
}

fn outline(tree: &Tree, id: NodeId) -> String {
    let inside = |nodes: &[NodeId]| nodes.iter().map(|node| outline(tree, *node)).collect::<String>();
    let around =
        |word: &str, inner: String| if inner.is_empty() { format!("{word} ") } else { format!("{word} {{ {inner}}} ") };
    let word = match tree.kind(id) {
        Kind::If => {
            let otherwise = tree.child(id, 2).present().map(|branch| match tree.kind(branch) {
                Kind::If => format!("else {}", outline(tree, branch)),
                _ => around("else", outline(tree, branch)),
            });
            return around("if", outline(tree, tree.child(id, 1))) + &otherwise.unwrap_or_default();
        }
        Kind::For => "for",
        Kind::Foreach => "foreach",
        Kind::While => "while",
        Kind::DoWhile => "do",
        Kind::Switch => "switch",
        Kind::Try => "try",
        _ => return inside(tree.children(id)),
    };
    around(word, inside(tree.children(id)))
}
