import { DidChangeConfigurationNotification } from 'vscode-languageserver';

import { SECTION } from '../configuration';
import type { Feature } from '../server';

export const settingChanges: Feature = ({ client, configuration, connection, disk, projects, ready, workspace }) => {
  connection.onDidChangeConfiguration(({ settings }) => {
    configuration.changeSettings(settings?.[SECTION]);
    for (const project of projects.all) project.reconfigure();
    void workspace.reconfigure();
  });

  void ready.then(() => {
    if (client.workspace?.didChangeConfiguration?.dynamicRegistration) {
      void connection.client.register(DidChangeConfigurationNotification.type, { section: SECTION });
    }
    if (!client.workspace?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders((change) => {
      configuration.changeFolders(change);
      disk.setRoots(configuration.folders);
      projects.restart();
      workspace.invalidateAll();
      void workspace.reconfigure();
    });
  });

  return { workspace: { workspaceFolders: { supported: true, changeNotifications: true } } };
};
