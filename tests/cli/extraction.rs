//! What the settings for extraction change in the language files and in the built pages.
