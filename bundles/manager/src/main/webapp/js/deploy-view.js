import {aboutServer, read} from './api.js';
import {redraw} from './app-view.js';
import {byId, link, setText} from './dom.js';
import {refresh} from './polling.js';
import {deploy, isUploading} from './rollout.js';
import {bytes} from './words.js';

const [form, fileField, pathField, drop] = ['deploy-form', 'file', 'deploy-path', 'drop'].map(byId);

let apps = [];
let maxBytes = Infinity;
/** Until the user or a link names a path, it follows the file's name. */
let pathIsGiven;

export const title = () => 'Deploy';

export function enter(parameters) {
  form.reset();
  pathField.value = parameters.get('path') ?? '';
  pathIsGiven = parameters.has('path');
  check();
}

export const load = () => Promise.all([read('apps'), aboutServer()]);

export function show([overview, server]) {
  apps = overview.apps;
  maxBytes = server.maxUploadBytes;
  check();
}

const chosenPath = () => `/${pathField.value.trim().replace(/^\/|\/$/g, '')}`;

const appAt = path => apps.find(app => app.path === path);

/** As the deploy folder would name it, except that shop-1.2.war is taken for a new version of /shop. */
function pathOf(fileName) {
  const path = `/${fileName.replace(/##.*|\.(war|jar|wab)$/i, '').replace(/^ROOT$/, '').replaceAll('#', '/')}`;
  const unversioned = path.replace(/-\d.*/, '');
  return !appAt(path) && appAt(unversioned) ? unversioned : path;
}

function check() {
  const [file] = fileField.files;
  if (file && !pathIsGiven) pathField.value = pathOf(file.name);
  const path = chosenPath();
  fileField.setCustomValidity(file?.size > maxBytes ? `The limit is ${bytes(maxBytes)} (manager.maxUploadBytes).` : '');
  pathField.setCustomValidity(isUploading(path) ? `An upload to ${path} is under way.` : '');
  const present = appAt(path);
  setText(byId('deploy-hint'), !pathField.value.trim() ? ''
    : present ? `This replaces version ${present.version} of ${path}.` : `This makes a new app at ${path}.`);
}

fileField.addEventListener('change', check);
pathField.addEventListener('input', () => {
  pathIsGiven = true;
  check();
});
drop.addEventListener('dragover', event => {
  event.preventDefault();
  drop.classList.add('over');
});
drop.addEventListener('dragleave', () => drop.classList.remove('over'));
drop.addEventListener('drop', event => {
  event.preventDefault();
  drop.classList.remove('over');
  fileField.files = event.dataTransfer.files;
  check();
});
form.addEventListener('submit', event => {
  event.preventDefault();
  const path = chosenPath();
  deploy(fileField.files[0], path, redraw, refresh);
  location.hash = link('app', {path});
});
