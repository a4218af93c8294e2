export { CompoundCommand, type CompoundCommandOptions } from './command.js';
