mod editor;
mod lifecycle;
