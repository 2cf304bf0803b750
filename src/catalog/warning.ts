export interface Warning {
  check: string;
  text: string;
}
