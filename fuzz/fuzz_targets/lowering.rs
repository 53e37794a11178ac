//! Any bytes are refused or give a tree, the same with and without the grammar's outline.
#![no_main]

use sarf::syntax::{self, Layout, Tree};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let source = syntax::decode(bytes);
    assert!(syntax::token_spans(&source).iter().all(|span| source.get(span.range()).is_some()));
    let shape = |tree: Tree| -> Vec<_> {
        syntax::push_tokens(&tree, tree.root(), &mut Vec::new());
        let layout = Layout::at(&tree, source.len() as u32 / 2);
        let describe = |node| (tree.label(node), tree.span(node), syntax::print(&tree, node, &layout).len());
        tree.descendants(tree.root()).map(describe).collect()
    };
    assert_eq!(syntax::parse(&source).ok().map(shape), syntax::parse_draft(&source).ok().map(shape));
});
