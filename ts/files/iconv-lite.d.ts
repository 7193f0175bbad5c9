declare module "iconv-lite/encodings/sbcs-data-generated.js" {
  /** Each page's characters from byte 128 up, or the name of the page that it is an alias for. */
  const pages: Record<string, { chars: string } | string | undefined>;
  export default pages;
}
