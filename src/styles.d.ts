// esbuild hands a style sheet over as its text.
declare module "*.css" {
  const rules: string;
  export default rules;
}
