import type { Command } from 'commander';

export function addRefactoringCommands(program: Command): void {
  void program;
}
