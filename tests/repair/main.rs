mod audit;
mod guard;
mod layout;
mod panics;
mod sources;
mod store;
mod support;
