/** Imports a file's text, which is embedded in the bundle. */
declare module '*?raw' {
  const text: string;
  export default text;
}
