/** Past one of these a file is named and left alone. Each is far above what people write by hand. */
export const MAX_FILE_BYTES = 2_000_000;
export const MAX_NESTING = 500;

/** Generated types can be large, so up to this size a compiler still reads a file. Past it, only its start is read. */
export const MAX_TYPES_BYTES = 20_000_000;
