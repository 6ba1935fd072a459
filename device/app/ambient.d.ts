/** Set by scripts/build_web.js: every file of locales/, by its language tag. */
declare const CATALOGUES: Record<string, Record<string, string>>;
