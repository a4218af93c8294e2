import { Option, type Command } from 'commander';

export interface WorkspaceFlags {
  readonly root?: string;
  readonly allowHost?: string[];
}

export function allowHostOption(): Option {
  return new Option('--allow-host <host>', 'read http: and https: URIs from this host (repeatable)').argParser(
    (host: string, hosts: string[] = []) => [...hosts, host],
  );
}

/** Adds the options of every command that opens a workspace. */
export function withWorkspaceOptions(command: Command): Command {
  return command
    .option('--root <folder>', 'the workspace (default: the nearest folder upward with emf.config.json or .git)')
    .addOption(allowHostOption());
}
