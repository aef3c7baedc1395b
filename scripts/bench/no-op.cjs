// The least that a jscodeshift transform can do: have the file parsed, and leave it as it is.
module.exports = (file, { jscodeshift }) => void jscodeshift(file.source);
