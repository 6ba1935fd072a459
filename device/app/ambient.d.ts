/** Set by scripts/build_web.js: every file of locales/, by its language tag. */
declare const CATALOGUES: Record<string, Record<string, string>>;

/** Some browsers, such as Chrome on Android, read barcodes of every kind themselves. */
declare const BarcodeDetector:
  undefined | (new () => { detect(image: HTMLCanvasElement): Promise<{ rawValue: string }[]> });
