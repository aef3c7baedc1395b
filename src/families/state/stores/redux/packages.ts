/** A path to outside code in one of Redux's own packages. */
export const REDUX = /^(@reduxjs\/toolkit[\w/]*|redux|react-redux|reselect):/;

export const STORE_MAKER = /^(@reduxjs\/toolkit|redux):(configureStore|(legacy_)?createStore)$/;

/** Middleware and enhancers that hand the state only to the workspace's code, or to the tools of a developer. */
export const KNOWN_PLUGINS =
  /^(redux-(thunk|saga|logger|persist|devtools-extension)|@redux-devtools\/extension|@redux-saga\/core)(\/[\w/]+)?:/;
