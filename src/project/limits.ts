/** Past one of these a file is named and left unread. Each is far above what people write by hand. */
export const MAX_FILE_BYTES = 2_000_000;
export const MAX_NESTING = 500;
