// The bundle beside this file has the types of its source.
export * from "../editor/editor.js";
