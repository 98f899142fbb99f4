// Prints the Khronos validator's findings on one .glb or .gltf as JSON.
const { readFileSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { validateBytes } = require("gltf-validator");

const read = (path) => new Uint8Array(readFileSync(path));
const externalResourceFunction = async (uri) => read(join(dirname(process.argv[2]), decodeURIComponent(uri)));
validateBytes(read(process.argv[2]), { externalResourceFunction }).then((report) => console.log(JSON.stringify(report.issues)));
