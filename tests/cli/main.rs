//! The `sarf` command as its users meet it, and the documentation that describes it.

mod architecture;
mod authoring;
mod batch;
mod documentation;
mod examples;
mod formats;
mod habits;
mod levels;
mod report;
mod support;
mod verdicts;
mod wording;
