/** A file's text, which the bundle then carries. */
declare module '*?raw' {
  const text: string;
  export default text;
}
