// What the extension and the preview's page tell each other.

export interface Drawn {
  readonly pictures: readonly { readonly id: string; readonly title: string }[];
  readonly shown: string;
  readonly svg: string;
}

/** `version` counts the pictures, so that a click on an outdated one is not taken for a click on the new. */
export type ToPage =
  | ({ readonly kind: 'picture'; readonly version: number } & Drawn)
  | { readonly kind: 'failure'; readonly message: string };

export type FromPage =
  | { readonly kind: 'ready' }
  | { readonly kind: 'choose'; readonly id: string }
  | { readonly kind: 'go'; readonly version: number; readonly origin: number };
