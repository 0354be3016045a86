<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="fr" sourcelanguage="en">
<extra-origin>Model-translated. No native speaker has checked it.</extra-origin>
<context>
    <name>Geostrata</name>
    <message>
        <source>Comparing {table}</source>
        <translation>Comparaison de {table}</translation>
    </message>
    <message>
        <source>Your edits are safe meanwhile.</source>
        <translation>En attendant, vos modifications sont en sécurité.</translation>
    </message>
    <message>
        <source>{table} has edits that its history lacks. The owner records them with "geostrata refresh".</source>
        <translation>{table} a des modifications absentes de son historique. Le propriétaire les consigne avec « geostrata refresh ».</translation>
    </message>
    <message>
        <source>Edits that were not recorded when they were made</source>
        <translation>Modifications qui n’ont pas été consignées sur le moment</translation>
    </message>
    <message>
        <source>The function {name} is missing or altered, or open to everyone.</source>
        <translation>La fonction {name} est absente, modifiée ou ouverte à tous.</translation>
    </message>
    <message>
        <source>The trigger {name} on {table} is missing, altered or foreign.</source>
        <translation>Le déclencheur {name} sur {table} est absent, modifié ou étranger.</translation>
    </message>
    <message>
        <source>This schema was historized as {schema}. Give it that name again.</source>
        <translation>Ce schéma a été historisé sous le nom {schema}. Redonnez-lui ce nom.</translation>
    </message>
    <message>
        <source>schema</source>
        <translation>schéma</translation>
    </message>
    <message>
        <source>The schema "{schema}" is not versioned. Historize it first.</source>
        <translation>Le schéma « {schema} » n’est pas versionné. Historisez-le d’abord.</translation>
    </message>
    <message>
        <source>Your database role may not read the history of "{schema}". Its owner allows that with "Permissions" in QGIS, or "geostrata grant".</source>
        <translation>Votre rôle ne peut pas lire l’historique de « {schema} ». Son propriétaire l’autorise avec « Droits » dans QGIS ou « geostrata grant ».</translation>
    </message>
    <message>
        <source>"{schema}" was versioned by a newer Geostrata. Upgrade this one.</source>
        <translation>« {schema} » a été versionné par un Geostrata plus récent. Mettez celui-ci à niveau.</translation>
    </message>
    <message>
        <source>Waiting for other writers</source>
        <translation>Attente de la fin d’autres écritures</translation>
    </message>
    <message>
        <source>branch</source>
        <translation>branche</translation>
    </message>
    <message>
        <source>Revision {rev} is malformed. The owner of {schema} mends that with "Upgrade and repair" in QGIS, or "geostrata upgrade".</source>
        <translation>La révision {rev} est mal formée. Le propriétaire de {schema} y remédie avec « Mettre à niveau et réparer » dans QGIS, ou « geostrata upgrade ».</translation>
    </message>
    <message>
        <source>There is no revision {rev}. The newest is {newest}.</source>
        <translation>Il n’y a pas de révision {rev}. La plus récente est la {newest}.</translation>
    </message>
    <message>
        <source>Write a message that says what you changed.</source>
        <translation>Écrivez un message qui dit ce que vous avez modifié.</translation>
    </message>
    <message>
        <source>A message can have {message} characters and an author's name {author}.</source>
        <translation>Un message peut compter {message} caractères, et un nom d’auteur {author}.</translation>
    </message>
    <message>
        <source>"{text}" is no revision number, date, branch or release. The names are: {names}.</source>
        <translation>« {text} » n’est ni un numéro de révision, ni une date, ni une branche, ni une publication. Les noms sont : {names}.</translation>
    </message>
    <message>
        <source>The history begins on {first}, after {text}.</source>
        <translation>L’historique commence le {first}, après {text}.</translation>
    </message>
    <message>
        <source>{branch} begins at revision {start}, after {rev}.</source>
        <translation>{branch} commence à la révision {start}, après {rev}.</translation>
    </message>
    <message>
        <source>Revision {rev} went with the deleted branch {branch}.</source>
        <translation>La révision {rev} a disparu avec la branche supprimée {branch}.</translation>
    </message>
    <message>
        <source>{role} must not have {privilege} on {objects}.</source>
        <translation>{role} ne doit pas avoir {privilege} sur {objects}.</translation>
    </message>
    <message>
        <source>{objects} must have Geostrata's row-level security.</source>
        <translation>La sécurité au niveau des lignes de Geostrata doit s’appliquer à {objects}.</translation>
    </message>
    <message>
        <source>{objects} must belong to {role}.</source>
        <translation>Le propriétaire de {objects} doit être {role}.</translation>
    </message>
    <message>
        <source>{role} lacks {privilege} on {objects}.</source>
        <translation>Il manque à {role} {privilege} sur {objects}.</translation>
    </message>
    <message>
        <source>The tables have several owners. Run this as a member of all of those roles.</source>
        <translation>Les tables ont plusieurs propriétaires. Lancez ceci en tant que membre de tous ces rôles.</translation>
    </message>
    <message>
        <source>role</source>
        <translation>rôle</translation>
    </message>
    <message>
        <source>{role} owns the tables, and so can always read and write them.</source>
        <translation>{role} est propriétaire des tables et peut donc toujours les lire et les modifier.</translation>
    </message>
    <message>
        <source>permission</source>
        <translation>droit</translation>
    </message>
    <message>
        <source>Reading covers all branches. To stop commits to one, set it to "read".</source>
        <translation>La lecture vaut pour toutes les branches. Pour interdire les validations sur l’une d’elles, réglez-la sur « read ».</translation>
    </message>
    <message>
        <source>Their owner must grant that, or checkouts will fail.</source>
        <translation>Leur propriétaire doit l’accorder, sinon les extractions échoueront.</translation>
    </message>
    <message>
        <source>{role} has rights on {table} from another role than the owner. That role must revoke them first.</source>
        <translation>{role} tient des droits sur {table} d’un autre rôle que le propriétaire. Ce rôle doit d’abord les révoquer.</translation>
    </message>
    <message>
        <source>Only {role}, who owns the tables, and the members of that role can do this.</source>
        <translation>Seuls {role}, propriétaire des tables, et les membres de ce rôle peuvent le faire.</translation>
    </message>
    <message>
        <source>The key that it links to has passed to another feature of {target}.</source>
        <translation>La clé à laquelle elle est liée est passée à une autre entité de {target}.</translation>
    </message>
    <message>
        <source>{table} {key} links to a feature of {target} that has a new key, and will follow it.</source>
        <translation>{table} {key} est lié à une entité de {target} qui a une nouvelle clé, et la suivra.</translation>
    </message>
    <message>
        <source>{branch} cannot be merged into itself.</source>
        <translation>{branch} ne peut pas être fusionnée avec elle-même.</translation>
    </message>
    <message>
        <source>Merge {source} into {target}</source>
        <translation>Fusion de {source} dans {target}</translation>
    </message>
    <message>
        <source>Revision {rev} edited no features, so it cannot be reverted.</source>
        <translation>La révision {rev} n’a modifié aucune entité et ne peut donc pas être annulée.</translation>
    </message>
    <message>
        <source>Revert revision {rev}: {message}</source>
        <translation>Annulation de la révision {rev} : {message}</translation>
    </message>
    <message>
        <source>Restore {branch} to revision {rev}</source>
        <translation>Restauration de {branch} à la révision {rev}</translation>
    </message>
    <message>
        <source>Restore {count:# feature|# features} to revision {rev}</source>
        <translation>Restauration de {count:# entité|# entités} à la révision {rev}</translation>
    </message>
    <message>
        <source>No temporary file can be written; the disk may be full.</source>
        <translation>Impossible d’écrire un fichier temporaire ; le disque est peut-être plein.</translation>
    </message>
    <message>
        <source>West is greater than east, but the extent is not read as longitudes on {table}. Give the smaller number first, or the SRID 4326 for an extent across 180°.</source>
        <translation>L’ouest est supérieur à l’est, mais l’emprise n’est pas lue en longitudes sur {table}. Indiquez le plus petit nombre d’abord, ou le SRID 4326 pour une emprise qui franchit 180°.</translation>
    </message>
    <message>
        <source>{schema}.{name} cannot be read: {reason}.</source>
        <translation>Impossible de lire {schema}.{name} : {reason}.</translation>
    </message>
    <message>
        <source>there is no such view or table</source>
        <translation>cette vue ou table n’existe pas</translation>
    </message>
    <message>
        <source>it has no columns</source>
        <translation>elle n’a pas de colonnes</translation>
    </message>
    <message>
        <source>{table} has no feature with the key "{key}".</source>
        <translation>{table} n’a pas d’entité de clé « {key} ».</translation>
    </message>
    <message>
        <source>"{text}" is no date. Write it as 2030-12-31.</source>
        <translation>« {text} » n’est pas une date. Écrivez-la sous la forme 2030-12-31.</translation>
    </message>
    <message>
        <source>versioned table</source>
        <translation>table versionnée</translation>
    </message>
    <message>
        <source>table</source>
        <translation>table</translation>
    </message>
    <message>
        <source>A filter cannot contain a semicolon. In a text, write chr(59) for it.</source>
        <translation>Un filtre ne peut pas contenir de point-virgule. Dans un texte, écrivez chr(59) à sa place.</translation>
    </message>
    <message>
        <source>The filter on {table} does not work: {reason}.</source>
        <translation>Le filtre sur {table} ne fonctionne pas : {reason}.</translation>
    </message>
    <message>
        <source>{database} refused the login: {reason}. Geostrata stores no passwords; keep yours in QGIS, in the PostgreSQL password file or in PGPASSWORD.</source>
        <translation>{database} a refusé l’authentification : {reason}. Geostrata ne stocke aucun mot de passe ; gardez le vôtre dans QGIS, dans le fichier de mots de passe de PostgreSQL ou dans PGPASSWORD.</translation>
    </message>
    <message>
        <source>Cannot reach {database}: {reason}</source>
        <translation>Impossible de joindre {database} : {reason}</translation>
    </message>
    <message>
        <source>The connection to the server was lost ({reason}). It is safe to try again.</source>
        <translation>La connexion au serveur a été perdue ({reason}). Vous pouvez réessayer sans risque.</translation>
    </message>
    <message>
        <source>The server broke off: {reason}. Nothing was changed; try again.</source>
        <translation>Le serveur a interrompu l’opération : {reason}. Rien n’a été modifié ; réessayez.</translation>
    </message>
    <message>
        <source>The repository is busy with someone else's work. Nothing was changed; try again.</source>
        <translation>Le dépôt est occupé par le travail de quelqu’un d’autre. Rien n’a été modifié ; réessayez.</translation>
    </message>
    <message>
        <source>This server is read-only. Connect to the primary server to make changes.</source>
        <translation>Ce serveur est en lecture seule. Connectez-vous au serveur primaire pour faire des modifications.</translation>
    </message>
    <message>
        <source>Your database role may not do this: {reason}.</source>
        <translation>Votre rôle de base de données n’y est pas autorisé : {reason}.</translation>
    </message>
    <message>
        <source>PostgreSQL refused, and nothing was changed: {reason}.</source>
        <translation>PostgreSQL a refusé, et rien n’a été modifié : {reason}.</translation>
    </message>
    <message>
        <source>Geostrata needs the server's setting standard_conforming_strings to be on.</source>
        <translation>Geostrata a besoin que le paramètre standard_conforming_strings du serveur soit activé.</translation>
    </message>
    <message>
        <source>{table} was altered while it was being read. Try again.</source>
        <translation>{table} a été modifiée pendant sa lecture. Réessayez.</translation>
    </message>
    <message>
        <source>Waiting for readers of the tables</source>
        <translation>Attente de la fin des lectures des tables</translation>
    </message>
    <message>
        <source>The tables are in constant use. Nothing was changed; try again later.</source>
        <translation>Les tables sont constamment utilisées. Rien n’a été modifié ; réessayez plus tard.</translation>
    </message>
    <message>
        <source>This database has no PostGIS. An administrator adds it with CREATE EXTENSION postgis.</source>
        <translation>Cette base de données n’a pas PostGIS. Un administrateur l’ajoute avec CREATE EXTENSION postgis.</translation>
    </message>
    <message>
        <source>{text} has a NUL character or is not valid UTF-8.</source>
        <translation>{text} contient un caractère NUL ou n’est pas de l’UTF-8 valide.</translation>
    </message>
    <message>
        <source>Checking {table}</source>
        <translation>Vérification de {table}</translation>
    </message>
    <message>
        <source>"{schema}" was not historized by qgis-versioning 1.0.</source>
        <translation>« {schema} » n’a pas été historisé par qgis-versioning 1.0.</translation>
    </message>
    <message>
        <source>Part of the history is in "{archive}". Move those rows back first.</source>
        <translation>Une partie de l’historique se trouve dans « {archive} ». Remettez d’abord ces lignes en place.</translation>
    </message>
    <message>
        <source>Adopting {table}</source>
        <translation>Reprise de {table}</translation>
    </message>
    <message>
        <source>The schema "{name}" is in the way. Rename it.</source>
        <translation>Le schéma « {name} » fait obstacle. Renommez-le.</translation>
    </message>
    <message>
        <source>Archiving {table}</source>
        <translation>Archivage de {table}</translation>
    </message>
    <message>
        <source>Start {branch}</source>
        <translation>Création de {branch}</translation>
    </message>
    <message>
        <source>Branching {table}</source>
        <translation>Création de la branche dans {table}</translation>
    </message>
    <message>
        <source>{branch} is locked. Unlock it first.</source>
        <translation>{branch} est verrouillée. Déverrouillez-la d’abord.</translation>
    </message>
    <message>
        <source>{branch} cannot be renamed or deleted.</source>
        <translation>{branch} ne peut être ni renommée ni supprimée.</translation>
    </message>
    <message>
        <source>A branch needs four columns, and {table} has reached PostgreSQL's {most}. Delete a branch that was never merged, released or branched from.</source>
        <translation>Une branche demande quatre colonnes, et {table} a atteint la limite de {most} de PostgreSQL. Supprimez une branche jamais fusionnée ni publiée, et dont aucune autre n’est issue.</translation>
    </message>
    <message>
        <source>A name has 1 to {most} printable characters; accented letters count twice.</source>
        <translation>Un nom compte de 1 à {most} caractères imprimables ; les lettres accentuées comptent double.</translation>
    </message>
    <message>
        <source>"{name}" could be taken for a revision or a date. Add a word.</source>
        <translation>« {name} » pourrait passer pour une révision ou une date. Ajoutez un mot.</translation>
    </message>
    <message>
        <source>There is a branch or release "{name}" already.</source>
        <translation>Il existe déjà une branche ou une publication « {name} ».</translation>
    </message>
    <message>
        <source>A branch "{name}" would clash with {other}. Choose another name.</source>
        <translation>Une branche « {name} » entrerait en collision avec {other}. Choisissez un autre nom.</translation>
    </message>
    <message>
        <source>All versioned tables are gone. Restore them from a backup.</source>
        <translation>Toutes les tables versionnées ont disparu. Restaurez-les depuis une sauvegarde.</translation>
    </message>
    <message>
        <source>Table changes: {changes}</source>
        <translation>Modifications des tables : {changes}</translation>
    </message>
    <message>
        <source>linked tables</source>
        <translation>tables liées</translation>
    </message>
    <message>
        <source>"{schema}" has an earlier format. Upgrade it first.</source>
        <translation>« {schema} » a un format antérieur. Mettez-le d’abord à niveau.</translation>
    </message>
    <message>
        <source>settings of {table}</source>
        <translation>paramètres de {table}</translation>
    </message>
    <message>
        <source>"{type}" is not a PostgreSQL type, such as text or integer.</source>
        <translation>« {type} » n’est pas un type PostgreSQL tel que text ou integer.</translation>
    </message>
    <message>
        <source>A required column needs a default, for the features that exist.</source>
        <translation>Une colonne obligatoire demande une valeur par défaut, pour les entités existantes.</translation>
    </message>
    <message>
        <source>{table} has no other column.</source>
        <translation>{table} n’a pas d’autre colonne.</translation>
    </message>
    <message>
        <source>New versions would hold NULL in {column}, which its type {type} must allow first.</source>
        <translation>Les nouvelles versions auraient NULL dans {column}, ce que son type {type} doit d’abord permettre.</translation>
    </message>
    <message>
        <source>{column} is still used by {users}.</source>
        <translation>{column} est encore utilisée par {users}.</translation>
    </message>
    <message>
        <source>A column's name has 1 to {most} bytes.</source>
        <translation>Un nom de colonne compte de 1 à {most} octets.</translation>
    </message>
    <message>
        <source>Geostrata needs the column name "{name}" for itself.</source>
        <translation>Geostrata se réserve le nom de colonne « {name} ».</translation>
    </message>
    <message>
        <source>{table} has a column "{name}" already.</source>
        <translation>{table} a déjà une colonne « {name} ».</translation>
    </message>
    <message>
        <source>The function {name} seems to use these tables. It will see every version, and cannot write to them.</source>
        <translation>La fonction {name} semble utiliser ces tables. Elle verra toutes les versions et ne pourra pas y écrire.</translation>
    </message>
    <message>
        <source>{table}: the trigger {name} runs {function}, so it will fail or read old versions.</source>
        <translation>{table} : le déclencheur {name} exécute {function} ; il échouera donc ou lira d’anciennes versions.</translation>
    </message>
    <message>
        <source>The {what} calls {function}, so it will read old versions.</source>
        <translation>{what} appelle {function} et lira donc d’anciennes versions.</translation>
    </message>
    <message>
        <source>{table}: the policy {name} will read old versions.</source>
        <translation>{table} : la politique {name} lira d’anciennes versions.</translation>
    </message>
    <message>
        <source>{table}: the rule {name} will fail or read old versions.</source>
        <translation>{table} : la règle {name} échouera ou lira d’anciennes versions.</translation>
    </message>
    <message>
        <source>The view {view} relies on such a function, so it will read old versions.</source>
        <translation>La vue {view} repose sur une telle fonction et lira donc d’anciennes versions.</translation>
    </message>
    <message>
        <source>The view {view} can no longer be edited.</source>
        <translation>La vue {view} ne sera plus modifiable.</translation>
    </message>
    <message>
        <source>Keep the history beside live tables</source>
        <translation>Tenir l’historique à côté des tables vivantes</translation>
    </message>
    <message>
        <source>Historizing {table}</source>
        <translation>Historisation de {table}</translation>
    </message>
    <message>
        <source>"{schema}" cannot be historized yet:</source>
        <translation>« {schema} » ne peut pas encore être historisé :</translation>
    </message>
    <message>
        <source>Historize {tables}</source>
        <translation>Historisation de {tables}</translation>
    </message>
    <message>
        <source>{table} has no primary key. Its features will be known by number.</source>
        <translation>{table} n’a pas de clé primaire. Ses entités seront désignées par un numéro.</translation>
    </message>
    <message>
        <source>Warning: {column} is a TopoGeometry. Its shapes are in the topology's own schema, and are not versioned: past revisions will show today's shapes.</source>
        <translation>Attention : {column} est une TopoGeometry. Ses formes sont dans le schéma de la topologie et ne sont pas versionnées : les révisions passées montreront les formes actuelles.</translation>
    </message>
    <message>
        <source>Linked, but not versioned, and so read-only in working copies: {plain}.</source>
        <translation>Lié mais non versionné, donc en lecture seule dans les copies de travail : {plain}.</translation>
    </message>
    <message>
        <source>{roles} cannot read {table}. Set their permissions again, or their updates will fail.</source>
        <translation>Pas de droit de lecture sur {table} pour {roles}. Redéfinissez ces droits, sinon les mises à jour échoueront.</translation>
    </message>
    <message>
        <source>{roles} may add triggers to these tables, and so could alter their history. Afterwards, "Upgrade and repair" in QGIS, or "geostrata upgrade", takes that privilege away.</source>
        <translation>Ces rôles peuvent ajouter des déclencheurs aux tables, et donc en altérer l’historique : {roles}. Ensuite, « Mettre à niveau et réparer » dans QGIS, ou « geostrata upgrade », leur retire ce privilège.</translation>
    </message>
    <message>
        <source>{table} will be no subtype of {parent}, since a column's name would occur twice.</source>
        <translation>{table} ne sera pas un sous-type de {parent}, car un nom de colonne figurerait deux fois.</translation>
    </message>
    <message>
        <source>To back up the history with pg_dump, {roles} will need BYPASSRLS.</source>
        <translation>Pour sauvegarder l’historique avec pg_dump, il faudra BYPASSRLS à {roles}.</translation>
    </message>
    <message>
        <source>The view {view} will keep showing the current data of trunk.</source>
        <translation>La vue {view} continuera de montrer les données actuelles de trunk.</translation>
    </message>
    <message>
        <source>{table}: the trigger {name} will fire at commit, never on past versions.</source>
        <translation>{table} : le déclencheur {name} s’exécutera à la validation, jamais sur les versions passées.</translation>
    </message>
    <message>
        <source>From now on, each commit will check the keys, unique values and links.</source>
        <translation>Désormais, chaque validation vérifiera les clés, les valeurs uniques et les liens.</translation>
    </message>
    <message>
        <source>To keep all of that as it is, choose "Live tables" in QGIS, or "geostrata historize --live".</source>
        <translation>Pour que tout cela reste tel quel, choisissez « Tables vivantes » dans QGIS ou « geostrata historize --live ».</translation>
    </message>
    <message>
        <source>{table}: each commit will check {rules} on live rows.</source>
        <translation>{table} : chaque validation vérifiera {rules} sur les lignes actuelles.</translation>
    </message>
    <message>
        <source>{table}: the trigger {name} belongs to one partition and will no longer fire.</source>
        <translation>{table} : le déclencheur {name} appartient à une seule partition et ne s’exécutera plus.</translation>
    </message>
    <message>
        <source>{table}: the trigger {name} uses whole rows, which may fail commits. Name its columns.</source>
        <translation>{table} : le déclencheur {name} utilise des lignes entières, ce qui peut faire échouer des validations. Nommez ses colonnes.</translation>
    </message>
    <message>
        <source>{table}: the trigger {name} will see a temporary table, with one more column.</source>
        <translation>{table} : le déclencheur {name} verra une table temporaire, avec une colonne de plus.</translation>
    </message>
    <message>
        <source>{table}: the trigger {name} cannot link {plain} to a new feature.</source>
        <translation>{table} : le déclencheur {name} ne peut pas lier {plain} à une nouvelle entité.</translation>
    </message>
    <message>
        <source>{plain} links in from outside. {link} will hold against trunk, without cascades.</source>
        <translation>{plain} est liée depuis l’extérieur. {link} sera vérifié par rapport à trunk, sans cascades.</translation>
    </message>
    <message>
        <source>{plain} links in from outside. That will hold against trunk, without cascades.</source>
        <translation>{plain} est liée depuis l’extérieur. Ce lien sera vérifié par rapport à trunk, sans cascades.</translation>
    </message>
    <message>
        <source>You may not add a trigger to {plain}, so edits there can break {link}.</source>
        <translation>Vous ne pouvez pas ajouter de déclencheur à {plain} ; la modifier peut donc rompre {link}.</translation>
    </message>
    <message>
        <source>You may not add a trigger to {plain}, so edits there can break links.</source>
        <translation>Vous ne pouvez pas ajouter de déclencheur à {plain} ; ses modifications peuvent donc rompre des liens.</translation>
    </message>
    <message>
        <source>The view {view} reads a single partition, and will show every version.</source>
        <translation>La vue {view} lit une seule partition et montrera toutes les versions.</translation>
    </message>
    <message>
        <source>{table} is a subtype of {parent}: its layer will show the columns of both.</source>
        <translation>{table} est un sous-type de {parent} : sa couche montrera les colonnes des deux.</translation>
    </message>
    <message>
        <source>{table}: {column} numbers editions, and will change only with a new one.</source>
        <translation>{table} : {column} numérote les éditions, et ne changera qu’avec une nouvelle.</translation>
    </message>
    <message>
        <source>{table} is QGIS's own, and is left out unless you name it.</source>
        <translation>{table} appartient à QGIS et reste exclue, sauf si vous la nommez.</translation>
    </message>
    <message>
        <source>These tables of "{schema}" are versioned already.</source>
        <translation>Ces tables de « {schema} » sont déjà versionnées.</translation>
    </message>
    <message>
        <source>The schema "{schema}" has no tables.</source>
        <translation>Le schéma « {schema} » n’a pas de tables.</translation>
    </message>
    <message>
        <source>"{schema}" was historized by qgis-versioning. Adopt it instead.</source>
        <translation>« {schema} » a été historisé par qgis-versioning. Reprenez-le plutôt.</translation>
    </message>
    <message>
        <source>Geostrata needs the name "{name}" for itself. Rename that table or view.</source>
        <translation>Geostrata se réserve le nom « {name} ». Renommez cette table ou cette vue.</translation>
    </message>
    <message>
        <source>Your role needs the CREATE privilege on the database and on "{schema}".</source>
        <translation>Votre rôle a besoin du privilège CREATE sur la base de données et sur « {schema} ».</translation>
    </message>
    <message>
        <source>it belongs to {owner}, and only its owner can historize it</source>
        <translation>elle appartient à {owner}, et seul son propriétaire peut l’historiser</translation>
    </message>
    <message>
        <source>it is a typed table, which takes no further columns</source>
        <translation>c’est une table typée, qui n’accepte pas d’autres colonnes</translation>
    </message>
    <message>
        <source>the history needs its name; rename it, or leave it out</source>
        <translation>l’historique a besoin de son nom ; renommez-la ou excluez-la</translation>
    </message>
    <message>
        <source>it shares columns through INHERITS with a table that is not historized with it</source>
        <translation>elle partage des colonnes par INHERITS avec une table qui n’est pas historisée avec elle</translation>
    </message>
    <message>
        <source>PostgreSQL allows {most} columns, and the history needs more</source>
        <translation>PostgreSQL autorise {most} colonnes, et l’historique en demande davantage</translation>
    </message>
    <message>
        <source>Geostrata needs the column name "{name}" for itself</source>
        <translation>Geostrata se réserve le nom de colonne « {name} »</translation>
    </message>
    <message>
        <source>it is linked with the repository "{schema}"</source>
        <translation>elle est liée au dépôt « {schema} »</translation>
    </message>
    <message>
        <source>{table} links to {schema} and belongs to {owner}. Historize as a role that owns both.</source>
        <translation>{table} est liée à {schema} et appartient à {owner}. Historisez avec un rôle propriétaire des deux.</translation>
    </message>
    <message>
        <source>it belongs to {owner}</source>
        <translation>elle appartient à {owner}</translation>
    </message>
    <message>
        <source>its GROUP BY relies on a primary key; list all its columns there</source>
        <translation>son GROUP BY repose sur une clé primaire ; indiquez-y toutes ses colonnes</translation>
    </message>
    <message>
        <source>it reads a table with ONLY</source>
        <translation>elle lit une table avec ONLY</translation>
    </message>
    <message>
        <source>it is materialized and other views read it</source>
        <translation>elle est matérialisée et d’autres vues la lisent</translation>
    </message>
    <message>
        <source>The view {view} cannot be pointed at trunk: {problem}.</source>
        <translation>La vue {view} ne peut pas être redirigée vers trunk : {problem}.</translation>
    </message>
    <message>
        <source>action</source>
        <translation>comportement</translation>
    </message>
    <message>
        <source>{target} needs a primary key of one column, of the type {type}.</source>
        <translation>{target} doit avoir une clé primaire d’une seule colonne, de type {type}.</translation>
    </message>
    <message>
        <source>{column} needs a value.</source>
        <translation>{column} doit avoir une valeur.</translation>
    </message>
    <message>
        <source>{column} is a link already.</source>
        <translation>{column} est déjà un lien.</translation>
    </message>
    <message>
        <source>there is a new link {link}</source>
        <translation>il y a un nouveau lien {link}</translation>
    </message>
    <message>
        <source>Building indexes and views</source>
        <translation>Création des index et des vues</translation>
    </message>
    <message>
        <source>{table} has a new rule {rule}</source>
        <translation>{table} a une nouvelle règle {rule}</translation>
    </message>
    <message>
        <source>the link {link} is gone</source>
        <translation>le lien {link} a disparu</translation>
    </message>
    <message>
        <source>{table} has a new trigger {name}</source>
        <translation>{table} a un nouveau déclencheur {name}</translation>
    </message>
    <message>
        <source>{table} is not guarded by Geostrata's triggers</source>
        <translation>{table} n’est pas protégée par les déclencheurs de Geostrata</translation>
    </message>
    <message>
        <source>the head view of {table} is gone</source>
        <translation>la vue de l’état actuel de {table} a disparu</translation>
    </message>
    <message>
        <source>{table} is gone</source>
        <translation>{table} a disparu</translation>
    </message>
    <message>
        <source>{old} was renamed to {new}</source>
        <translation>{old} a été renommée en {new}</translation>
    </message>
    <message>
        <source>{column} was dropped</source>
        <translation>{column} a été supprimée</translation>
    </message>
    <message>
        <source>{column} was redefined</source>
        <translation>{column} a été redéfinie</translation>
    </message>
    <message>
        <source>{column} was added</source>
        <translation>{column} a été ajoutée</translation>
    </message>
    <message>
        <source>the partition {name} is gone, with its history</source>
        <translation>la partition {name} a disparu, avec son historique</translation>
    </message>
    <message>
        <source>the checks of {table} changed</source>
        <translation>les contraintes de {table} ont changé</translation>
    </message>
    <message>
        <source>A table has another owner now, and is not recorded until a role with the rights of both that one and {owner} runs "geostrata refresh".</source>
        <translation>Une table a changé de propriétaire et n’est plus consignée tant qu’un rôle ayant ses droits et ceux de {owner} n’a pas lancé « geostrata refresh ».</translation>
    </message>
    <message>
        <source>The tables' owner must undo that. Your edits are safe meanwhile.</source>
        <translation>Le propriétaire des tables doit annuler cela. Vos modifications ne risquent rien d’ici là.</translation>
    </message>
    <message>
        <source>The tables were altered outside Geostrata: {differences}. Their owner records that with "Record table changes" in QGIS, or "geostrata refresh". Your edits are safe meanwhile.</source>
        <translation>Les tables ont été modifiées hors de Geostrata : {differences}. Leur propriétaire le consigne avec « Consigner les modifications des tables » dans QGIS, ou « geostrata refresh ». Vos modifications ne risquent rien d’ici là.</translation>
    </message>
    <message>
        <source>it has row-level security, which its history and head views would bypass</source>
        <translation>elle a une sécurité au niveau des lignes, que son historique et ses vues de l’état actuel contourneraient</translation>
    </message>
    <message>
        <source>it has rewrite rules ({rules}), which would redirect the writing of versions</source>
        <translation>elle a des règles de réécriture ({rules}), qui détourneraient l’écriture des versions</translation>
    </message>
    <message>
        <source>it is unlogged, so a crash of the server would empty it</source>
        <translation>elle n’est pas journalisée (UNLOGGED), et une panne du serveur la viderait</translation>
    </message>
    <message>
        <source>it has a foreign table as a partition, whose edits no trigger can list</source>
        <translation>elle a pour partition une table distante, dont aucun déclencheur ne peut lister les modifications</translation>
    </message>
    <message>
        <source>its constraint {name} is NOT ENFORCED, links by PERIOD, or is an unvalidated NOT NULL</source>
        <translation>sa contrainte {name} est NOT ENFORCED, lie par PERIOD, ou est un NOT NULL non validé</translation>
    </message>
    <message>
        <source>it has a money column, and the currency in lc_monetary does not have two decimals; use numeric</source>
        <translation>elle a une colonne money, et la monnaie de lc_monetary n’a pas deux décimales ; utilisez numeric</translation>
    </message>
    <message>
        <source>It had format {old}.</source>
        <translation>Il était au format {old}.</translation>
    </message>
    <message>
        <source>The owner mends that with "Upgrade and repair" in QGIS, or "geostrata upgrade".</source>
        <translation>Le propriétaire y remédie avec « Mettre à niveau et réparer » dans QGIS, ou « geostrata upgrade ».</translation>
    </message>
    <message>
        <source>The revisions {revs} are malformed.</source>
        <translation>Les révisions {revs} sont mal formées.</translation>
    </message>
    <message>
        <source>The lists of what the revisions {revs} touched have false entries.</source>
        <translation>Les listes de ce que les révisions {revs} ont touché contiennent des entrées fausses.</translation>
    </message>
    <message>
        <source>{table} has a rewrite rule {rule}.</source>
        <translation>{table} a une règle de réécriture {rule}.</translation>
    </message>
    <message>
        <source>The sequence versioning_id_seq is behind the ids of the versions.</source>
        <translation>La séquence versioning_id_seq est en retard sur les identifiants des versions.</translation>
    </message>
    <message>
        <source>Altered outside Geostrata: {what}.</source>
        <translation>Modifié hors de Geostrata : {what}.</translation>
    </message>
    <message>
        <source>The owner mends that with "Record table changes" in QGIS, or "geostrata refresh".</source>
        <translation>Le propriétaire y remédie avec « Consigner les modifications des tables » dans QGIS, ou « geostrata refresh ».</translation>
    </message>
    <message>
        <source>Verifying {table}</source>
        <translation>Contrôle de {table}</translation>
    </message>
    <message>
        <source>{table}: versions {ids} exist twice.</source>
        <translation>{table} : les versions {ids} existent en double.</translation>
    </message>
    <message>
        <source>{table} links to {target} {keys}, which trunk lacks.</source>
        <translation>{table} pointe vers {target} {keys}, absent de trunk.</translation>
    </message>
    <message>
        <source>end before they begin</source>
        <translation>finissent avant de commencer</translation>
    </message>
    <message>
        <source>begin or end at no revision of the branch</source>
        <translation>ne commencent ou ne finissent à aucune révision de la branche</translation>
    </message>
    <message>
        <source>are missing from the list of what their revision touched</source>
        <translation>manquent dans la liste de ce que leur révision a touché</translation>
    </message>
    <message>
        <source>have a parent that does not lead to them</source>
        <translation>ont un parent qui ne mène pas à elles</translation>
    </message>
    <message>
        <source>have a child that does not follow them</source>
        <translation>ont un enfant qui ne leur succède pas</translation>
    </message>
    <message>
        <source>exist at the same time as another version of their feature</source>
        <translation>existent en même temps qu’une autre version de leur entité</translation>
    </message>
    <message>
        <source>{branch}: {table}: versions {ids} {fault}.</source>
        <translation>{branch} : {table} : les versions {ids} {fault}.</translation>
    </message>
    <message>
        <source>The revisions before {revs} are missing or misplaced.</source>
        <translation>Les révisions qui précèdent {revs} sont absentes ou mal placées.</translation>
    </message>
    <message>
        <source>The default of {table}.{column} gives only keys that are taken. Its sequence must be moved on.</source>
        <translation>La valeur par défaut de {table}.{column} ne donne que des clés déjà prises. Il faut avancer sa séquence.</translation>
    </message>
    <message>
        <source>Live tables take up to 1 GB of changes at once, and these are more ({reason}). Nothing was changed. Commit or merge them in parts.</source>
        <translation>Les tables vivantes acceptent jusqu’à 1 Go de modifications à la fois, et celles-ci dépassent cette limite ({reason}). Rien n’a été modifié. Validez-les ou fusionnez-les en plusieurs fois.</translation>
    </message>
    <message>
        <source>It is no longer in the table. Another of these edits has taken it along. Commit in two steps</source>
        <translation>Elle n’est plus dans la table. Une autre de ces modifications l’a emportée. Validez en deux étapes</translation>
    </message>
    <message>
        <source>It waits for another edit, of a key or a link. If that one breaks no rule, make them in two commits</source>
        <translation>Elle attend une autre modification, d’une clé ou d’un lien. Si celle-ci n’enfreint aucune règle, validez-les en deux fois</translation>
    </message>
    <message>
        <source>A trigger of the table discards this edit</source>
        <translation>Un déclencheur de la table écarte cette modification</translation>
    </message>
    <message>
        <source>Sending {table}</source>
        <translation>Envoi de {table}</translation>
    </message>
    <message>
        <source>Your database role has no write permission on branch {name}.</source>
        <translation>Votre rôle n’a pas le droit d’écrire sur la branche {name}.</translation>
    </message>
    <message>
        <source>A link of the live tables would change it otherwise. Make that change in a working copy</source>
        <translation>Un lien des tables vivantes la modifierait autrement. Faites cette modification dans une copie de travail</translation>
    </message>
    <message>
        <source>Writing the revision</source>
        <translation>Écriture de la révision</translation>
    </message>
    <message>
        <source>Check</source>
        <translation>Vérifier</translation>
    </message>
    <message>
        <source>The branch {branch} is locked against commits.</source>
        <translation>La branche {branch} est verrouillée : elle n’accepte pas de validation.</translation>
    </message>
    <message>
        <source>Checking rules and links</source>
        <translation>Vérification des règles et des liens</translation>
    </message>
    <message>
        <source>{plain} is not versioned, so what {action} does to its rows for the deleted features of {table} cannot be reverted.</source>
        <translation>{plain} n’est pas versionnée : l’effet de {action} sur ses lignes, pour les entités supprimées de {table}, sera irréversible.</translation>
    </message>
    <message>
        <source>The table is strict: a committed feature is read-only. Discard this, and make a new edition.</source>
        <translation>La table est stricte : une entité validée est en lecture seule. Abandonnez cette modification et créez une nouvelle édition.</translation>
    </message>
    <message>
        <source>No partition of the table takes its values.</source>
        <translation>Aucune partition de la table n’accepte ses valeurs.</translation>
    </message>
    <message>
        <source>It breaks the rule {rule}: {condition}.</source>
        <translation>L’entité enfreint la règle {rule} : {condition}.</translation>
    </message>
    <message>
        <source>{table} {other} has the same {columns}.</source>
        <translation>{table} {other} a la même valeur pour {columns}.</translation>
    </message>
    <message>
        <source>It clashes with {table} {other} under the rule {rule}.</source>
        <translation>L’entité est incompatible avec {table} {other} selon la règle {rule}.</translation>
    </message>
    <message>
        <source>It links to {target} {key}, which does not exist. Relink it, or add that.</source>
        <translation>L’entité est liée à {target} {key}, qui n’existe pas. Changez le lien ou ajoutez sa cible.</translation>
    </message>
    <message>
        <source>{table} {keys} still links to it. Keep it, or relink that first.</source>
        <translation>{table} {keys} y est encore lié. Conservez l’entité, ou changez d’abord ce lien.</translation>
    </message>
    <message>
        <source>The branch has another version of it. Discard this edit and check out again</source>
        <translation>La branche en a une autre version. Abandonnez cette modification et refaites une extraction</translation>
    </message>
    <message>
        <source>{column} has characters that the encoding {encoding} lacks.</source>
        <translation>{column} contient des caractères absents de l’encodage {encoding}.</translation>
    </message>
    <message>
        <source>{file} has come without its .shx file. Ask for all the files of that name.</source>
        <translation>{file} est arrivé sans son fichier .shx. Demandez tous les fichiers de ce nom.</translation>
    </message>
    <message>
        <source>{file} cannot be read: {reason}</source>
        <translation>{file} ne peut pas être lu : {reason}</translation>
    </message>
    <message>
        <source>Reading {file}</source>
        <translation>Lecture de {file}</translation>
    </message>
    <message>
        <source>There is no encoding "{name}". Try utf-8 or cp1252.</source>
        <translation>L’encodage « {name} » n’existe pas. Essayez utf-8 ou cp1252.</translation>
    </message>
    <message>
        <source>{file} does not say which encoding it has, and "{word}" looks wrong. Name the encoding.</source>
        <translation>{file} n’indique pas son encodage, et « {word} » semble incorrect. Indiquez l’encodage.</translation>
    </message>
    <message>
        <source>The file names no encoding. It was read as {encoding}.</source>
        <translation>Le fichier n’indique aucun encodage. Il a été lu en {encoding}.</translation>
    </message>
    <message>
        <source>Reading other programs' files needs GDAL for Python. Use the Python of QGIS, or install it: python3-gdal on Debian and Ubuntu, or gdal from conda-forge.</source>
        <translation>La lecture des fichiers d’autres programmes demande GDAL pour Python. Utilisez le Python de QGIS, ou installez-le : python3-gdal sous Debian et Ubuntu, ou gdal depuis conda-forge.</translation>
    </message>
    <message>
        <source>A GeoPackage layer cannot mix coordinate systems, as {table} does.</source>
        <translation>Une couche GeoPackage ne peut pas mêler plusieurs systèmes de coordonnées, comme le fait {table}.</translation>
    </message>
    <message>
        <source>{file} is empty.</source>
        <translation>{file} est vide.</translation>
    </message>
    <message>
        <source>{file} has more than {count} columns.</source>
        <translation>{file} a plus de {count} colonnes.</translation>
    </message>
    <message>
        <source>It has {count:# cell|# cells} for {width} headings.</source>
        <translation>Elle a {count:# cellule|# cellules} pour {width} en-têtes.</translation>
    </message>
    <message>
        <source>It seems to be a row of totals. Delete it; or, if it is a feature, move it up.</source>
        <translation>Cela semble être une ligne de totaux. Supprimez-la ou, s’il s’agit d’une entité, remontez-la.</translation>
    </message>
    <message>
        <source>{file} is not in {encoding}.</source>
        <translation>{file} n’est pas en {encoding}.</translation>
    </message>
    <message>
        <source>{file} cannot be read from row {row} on: {reason}.</source>
        <translation>{file} ne peut pas être lu à partir de la ligne {row} : {reason}.</translation>
    </message>
    <message>
        <source>There is no coordinate system with SRID {srid}.</source>
        <translation>Aucun système de coordonnées n’a le SRID {srid}.</translation>
    </message>
    <message>
        <source>{one} cannot be converted to {other}.</source>
        <translation>{one} ne peut pas être converti en {other}.</translation>
    </message>
    <message>
        <source>The shape cannot be converted from {one} to {other}.</source>
        <translation>La géométrie ne peut pas être convertie de {one} en {other}.</translation>
    </message>
    <message>
        <source>The shape cannot be read.</source>
        <translation>La géométrie est illisible.</translation>
    </message>
    <message>
        <source>{file} has more than {count} rows. Split it.</source>
        <translation>{file} a plus de {count} lignes. Scindez-le.</translation>
    </message>
    <message>
        <source>There is no file {path}.</source>
        <translation>Le fichier {path} n’existe pas.</translation>
    </message>
    <message>
        <source>{file} holds no layer.</source>
        <translation>{file} ne contient aucune couche.</translation>
    </message>
    <message>
        <source>Choose one of the layers of {file}: {layers}.</source>
        <translation>Choisissez l’une des couches de {file} : {layers}.</translation>
    </message>
    <message>
        <source>{file} holds more than {count} GB.</source>
        <translation>{file} contient plus de {count} Go.</translation>
    </message>
    <message>
        <source>{file} has a password. Unzip it first.</source>
        <translation>{file} a un mot de passe. Décompressez-le d’abord.</translation>
    </message>
    <message>
        <source>This conflict has no repair. Take a side, or edit the features.</source>
        <translation>Ce conflit n'a pas de réparation. Choisissez un côté, ou modifiez les entités.</translation>
    </message>
    <message>
        <source>Nothing can be taken back for {table} {key}. Change it, or take the other side.</source>
        <translation>Rien ne peut être retiré pour {table} {key}. Modifiez-la, ou choisissez l'autre côté.</translation>
    </message>
    <message>
        <source>What {table} {key} links to cannot be brought back. Relink it, or take the other side.</source>
        <translation>La cible du lien de {table} {key} ne peut pas être rétablie. Changez le lien ou prenez l’autre côté.</translation>
    </message>
    <message>
        <source>{table} {key} is decided as a whole: take mine or theirs.</source>
        <translation>{table} {key} se décide en bloc : prenez votre version ou la leur.</translation>
    </message>
    <message>
        <source>Choose a side for the other fields of {table} {key} too.</source>
        <translation>Choisissez aussi un côté pour les autres champs de {table} {key}.</translation>
    </message>
    <message>
        <source>Each ring of {column} must end where it starts.</source>
        <translation>Chaque anneau de {column} doit finir là où il commence.</translation>
    </message>
    <message>
        <source>{column} takes a whole shape without curves in well-known text, such as POINT (1 2).</source>
        <translation>{column} attend une géométrie entière sans courbes en WKT, comme POINT (1 2).</translation>
    </message>
    <message>
        <source>{table} {key} was edited since, so that choice stays.</source>
        <translation>{table} {key} a été modifié depuis ; ce choix est donc maintenu.</translation>
    </message>
    <message>
        <source>The cloning function left out the feature itself.</source>
        <translation>La fonction de clonage a omis l’entité elle-même.</translation>
    </message>
    <message>
        <source>This partial copy may lack rows that belong to {table}. Make the edition in a whole checkout.</source>
        <translation>Il peut manquer à cette copie partielle des lignes qui appartiennent à {table}. Créez l’édition dans une extraction complète.</translation>
    </message>
    <message>
        <source>No edition was made: no new {columns} can be made for the copy of {table}. Give that a default, or set the link that leads there to share or skip.</source>
        <translation>Aucune édition n’a été créée : impossible de créer une nouvelle valeur de {columns} pour la copie de {table}. Donnez-lui une valeur par défaut, ou réglez le lien qui y mène sur Partager ou Ignorer.</translation>
    </message>
    <message>
        <source>Another feature has taken the key of {table} {key}. Discard both, or give that one another key first.</source>
        <translation>Une autre entité a pris la clé de {table} {key}. Abandonnez les deux, ou donnez d’abord une autre clé à celle-là.</translation>
    </message>
    <message>
        <source>{table} has no feature "{key}". If it is new, save its layer.</source>
        <translation>{table} n’a pas d’entité « {key} ». Si elle est nouvelle, enregistrez sa couche.</translation>
    </message>
    <message>
        <source>{column} contains {key}, the provisional key of a new feature of {target}, and a key within a list or a text is not replaced with the real one. Take it out, and enter the real key after the commit.</source>
        <translation>{column} contient {key}, la clé provisoire d’une nouvelle entité de {target}, et une clé dans une liste ou un texte n’est pas remplacée par la vraie. Retirez-la et saisissez la vraie clé après la validation.</translation>
    </message>
    <message>
        <source>{column} holds {key}, a provisional key that no feature has now. Relink or clear it.</source>
        <translation>{column} contient {key}, une clé provisoire qu’aucune entité n’a plus. Refaites le lien ou videz le champ.</translation>
    </message>
    <message>
        <source>{column} holds {key}, the provisional key of a new feature of {target}, and nothing would replace it with the real one. Add a relation between the two, in the QGIS project or with "geostrata relate". Or clear it, and enter the real key after the commit.</source>
        <translation>{column} contient {key}, la clé provisoire d’une nouvelle entité de {target}, et rien ne la remplacerait par la vraie. Ajoutez une relation entre les deux, dans le projet QGIS ou avec « geostrata relate ». Ou videz le champ et saisissez la vraie clé après la validation.</translation>
    </message>
    <message>
        <source>{column} is a curve on the server. Because it was edited, it will become straight segments.</source>
        <translation>{column} est une courbe sur le serveur. Comme elle a été modifiée, elle deviendra une suite de segments droits.</translation>
    </message>
    <message>
        <source>{column} is a solid on the server. Because of this edit, it will become plain polygons.</source>
        <translation>{column} est un solide sur le serveur. Cette modification en fera de simples polygones.</translation>
    </message>
    <message>
        <source>{table} no longer has the field {field}.</source>
        <translation>{table} n’a plus le champ {field}.</translation>
    </message>
    <message>
        <source>An edited feature is deleted, perhaps together with one that it links to.</source>
        <translation>Une entité modifiée est supprimée, peut-être avec une entité à laquelle elle est liée.</translation>
    </message>
    <message>
        <source>This concerns feature {name}.</source>
        <translation>Cela concerne l’entité {name}.</translation>
    </message>
    <message>
        <source>The file did not keep an edit. Another program may have added a trigger to it.</source>
        <translation>Le fichier n’a pas conservé une modification. Un autre programme y a peut-être ajouté un déclencheur.</translation>
    </message>
    <message>
        <source>{table} {key}: {field} was dropped. Your value, {value}, is kept in the table versioning_set_aside.</source>
        <translation>{table} {key} : la colonne {field} a été supprimée. Votre valeur, {value}, est conservée dans la table versioning_set_aside.</translation>
    </message>
    <message>
        <source>Geostrata needs SQLite 3.35 or later, not {found}.</source>
        <translation>Geostrata demande SQLite 3.35 ou plus récent, et non {found}.</translation>
    </message>
    <message>
        <source>{path} is in use by another Geostrata operation. Wait for it to end.</source>
        <translation>{path} est utilisé par une autre opération de Geostrata. Attendez qu’elle se termine.</translation>
    </message>
    <message>
        <source>This Python cannot load SpatiaLite. Use the Python of QGIS, or that of your Linux distribution.</source>
        <translation>Ce Python ne peut pas charger SpatiaLite. Utilisez celui de QGIS ou celui de votre distribution Linux.</translation>
    </message>
    <message>
        <source>mod_spatialite was not found. Install it (on Debian and Ubuntu: libsqlite3-mod-spatialite), or give its path in SPATIALITE_LIBRARY_PATH.</source>
        <translation>mod_spatialite est introuvable. Installez-le (sous Debian et Ubuntu : libsqlite3-mod-spatialite), ou indiquez son chemin dans SPATIALITE_LIBRARY_PATH.</translation>
    </message>
    <message>
        <source>{path} is in use by another program. Nothing was changed; try again.</source>
        <translation>{path} est utilisé par un autre programme. Rien n’a été modifié ; réessayez.</translation>
    </message>
    <message>
        <source>{path} is not a Geostrata working copy.</source>
        <translation>{path} n’est pas une copie de travail de Geostrata.</translation>
    </message>
    <message>
        <source>{path} is damaged or cut short. Use a backup, or check out again.</source>
        <translation>{path} est endommagé ou tronqué. Utilisez une sauvegarde ou refaites une extraction.</translation>
    </message>
    <message>
        <source>{path} cannot be written; the disk may be full ({reason}).</source>
        <translation>Impossible d’écrire {path} ; le disque est peut-être plein ({reason}).</translation>
    </message>
    <message>
        <source>{path} or its folder is write-protected.</source>
        <translation>{path} ou son dossier est protégé en écriture.</translation>
    </message>
    <message>
        <source>SQLite failed on {path}: {reason}.</source>
        <translation>SQLite a échoué sur {path} : {reason}.</translation>
    </message>
    <message>
        <source>{path} is a working copy of qgis-versioning. Commit it there first, then adopt the schema and check out again.</source>
        <translation>{path} est une copie de travail de qgis-versioning. Validez-la d’abord avec cette extension, puis reprenez le schéma et refaites une extraction.</translation>
    </message>
    <message>
        <source>{path} was made by a newer Geostrata. Upgrade this one.</source>
        <translation>{path} a été créé par un Geostrata plus récent. Mettez celui-ci à niveau.</translation>
    </message>
    <message>
        <source>The folder {folder} does not exist.</source>
        <translation>Le dossier {folder} n’existe pas.</translation>
    </message>
    <message>
        <source>{path} cannot be written: {reason}.</source>
        <translation>Impossible d’écrire {path} : {reason}.</translation>
    </message>
    <message>
        <source>{path} exists, and Geostrata never overwrites a file. Choose another name.</source>
        <translation>{path} existe, et Geostrata n’écrase jamais un fichier. Choisissez un autre nom.</translation>
    </message>
    <message>
        <source>must be one of: {choices}.</source>
        <translation>doit être l’une de ces valeurs : {choices}.</translation>
    </message>
    <message>
        <source>can hold {count} characters.</source>
        <translation>peut contenir {count} caractères au plus.</translation>
    </message>
    <message>
        <source>must lie between -{limit} and {limit}.</source>
        <translation>doit être compris entre -{limit} et {limit}.</translation>
    </message>
    <message>
        <source>must be a number. Write no thousands separator, and a point for decimals.</source>
        <translation>doit être un nombre. N’utilisez pas de séparateur de milliers, et mettez un point avant les décimales.</translation>
    </message>
    <message>
        <source>is ambiguous or no date. Write the year first, as in 2030-12-31.</source>
        <translation>est ambigu ou n’est pas une date. Écrivez l’année en premier, comme dans 2030-12-31.</translation>
    </message>
    <message>
        <source>is not a date in the calendar.</source>
        <translation>n’est pas une date du calendrier.</translation>
    </message>
    <message>
        <source>must be a whole number.</source>
        <translation>doit être un nombre entier.</translation>
    </message>
    <message>
        <source>must be true or false.</source>
        <translation>doit être vrai ou faux.</translation>
    </message>
    <message>
        <source>must be a UUID.</source>
        <translation>doit être un UUID.</translation>
    </message>
    <message>
        <source>must be valid JSON.</source>
        <translation>doit être du JSON valide.</translation>
    </message>
    <message>
        <source>must be text, without NUL characters.</source>
        <translation>doit être du texte, sans caractère NUL.</translation>
    </message>
    <message>
        <source>must be a SpatiaLite geometry.</source>
        <translation>doit être une géométrie SpatiaLite.</translation>
    </message>
    <message>
        <source>must be a {type}.</source>
        <translation>doit être de type {type}.</translation>
    </message>
    <message>
        <source>must be in the coordinate system with SRID {srid}.</source>
        <translation>doit être dans le système de coordonnées de SRID {srid}.</translation>
    </message>
    <message>
        <source>needs a value.</source>
        <translation>doit avoir une valeur.</translation>
    </message>
    <message>
        <source>{table}: another feature has the same {columns}.</source>
        <translation>{table} : une autre entité a la même valeur pour {columns}.</translation>
    </message>
    <message>
        <source>{table}: this breaks the rule {rule}: {condition}.</source>
        <translation>{table} : cela enfreint la règle {rule} : {condition}.</translation>
    </message>
    <message>
        <source>{table}: {columns} links to a feature of {target} that does not exist. If it is new, save that layer first.</source>
        <translation>{table} : {columns} renvoie à une entité de {target} qui n’existe pas. Si elle est nouvelle, enregistrez d’abord cette couche.</translation>
    </message>
    <message>
        <source>{target}: features of {table} still link to this one. Relink or delete them first, and save that layer.</source>
        <translation>{target} : des entités de {table} sont encore liées à celle-ci. Changez d’abord leur lien ou supprimez-les, puis enregistrez cette couche.</translation>
    </message>
    <message>
        <source>The file's tables were made anew, without your own {names}.</source>
        <translation>Les tables du fichier ont été recréées, sans vos propres objets {names}.</translation>
    </message>
    <message>
        <source>{table} is Geostrata's own record. Edit {view} instead.</source>
        <translation>{table} est réservée à Geostrata. Modifiez plutôt {view}.</translation>
    </message>
    <message>
        <source>{table} is strict: a committed feature is read-only. Make a new edition.</source>
        <translation>{table} est stricte : une entité validée est en lecture seule. Créez une nouvelle édition.</translation>
    </message>
    <message>
        <source>{table} is not versioned, so it is read-only here.</source>
        <translation>{table} n’est pas versionnée ; elle est donc en lecture seule ici.</translation>
    </message>
    <message>
        <source>versioning_fid cannot be edited.</source>
        <translation>versioning_fid n’est pas modifiable.</translation>
    </message>
    <message>
        <source>is computed, and cannot be edited.</source>
        <translation>est calculé et n’est pas modifiable.</translation>
    </message>
    <message>
        <source>changes only by a release of a new edition.</source>
        <translation>ne change qu’avec une nouvelle édition.</translation>
    </message>
    <message>
        <source>A field was added to {view}, and cannot be kept. Update the working copy to remove it.</source>
        <translation>Un champ a été ajouté à {view} et ne peut pas être conservé. Mettez à jour la copie de travail pour le retirer.</translation>
    </message>
    <message>
        <source>This connection's login is kept in QGIS, and only the plugin can use it. Give another connection.</source>
        <translation>Les identifiants de cette connexion sont conservés dans QGIS, et seule l’extension peut les utiliser. Indiquez une autre connexion.</translation>
    </message>
    <message>
        <source>The connection is not understood. Write it as "host=… dbname=… user=…", "service=…" or "postgresql://user@host/database".</source>
        <translation>La connexion n’est pas comprise. Écrivez-la sous la forme « host=… dbname=… user=… », « service=… » ou « postgresql://user@host/database ».</translation>
    </message>
    <message>
        <source>{added} added, {modified} modified, {deleted} deleted</source>
        <translation>{added:# ajoutée|# ajoutées}, {modified:# modifiée|# modifiées}, {deleted:# supprimée|# supprimées}</translation>
    </message>
    <message>
        <source>side</source>
        <translation>côté</translation>
    </message>
    <message>
        <source>Mine is the field package {name}.</source>
        <translation>Ma version est celle du paquet de terrain {name}.</translation>
    </message>
    <message>
        <source>Theirs is the field package {name}.</source>
        <translation>Leur version est celle du paquet de terrain {name}.</translation>
    </message>
    <message>
        <source>Delete the feature.</source>
        <translation>Supprimer l’entité.</translation>
    </message>
    <message>
        <source>Keep the edited feature.</source>
        <translation>Conserver l’entité modifiée.</translation>
    </message>
    <message>
        <source>Use my values.</source>
        <translation>Utiliser mes valeurs.</translation>
    </message>
    <message>
        <source>Use their values.</source>
        <translation>Utiliser leurs valeurs.</translation>
    </message>
    <message>
        <source>Move the end of {one} to {other}.</source>
        <translation>Déplacer l'extrémité de {one} sur {other}.</translation>
    </message>
    <message>
        <source>Cut off the part of {one} that lies outside {other}.</source>
        <translation>Retrancher la partie de {one} qui sort de {other}.</translation>
    </message>
    <message>
        <source>Cut off the part of {one} that overlaps {other}.</source>
        <translation>Retrancher la partie de {one} qui chevauche {other}.</translation>
    </message>
    <message>
        <source>It clashes with {other} under the rule {rule}.</source>
        <translation>Avec {other}, elle enfreint la règle {rule}.</translation>
    </message>
    <message>
        <source>It overlaps {other}.</source>
        <translation>Elle chevauche {other}.</translation>
    </message>
    <message>
        <source>{other} no longer lies within it.</source>
        <translation>{other} n’est plus à l’intérieur.</translation>
    </message>
    <message>
        <source>It no longer lies within {other}.</source>
        <translation>Elle n’est plus à l’intérieur de {other}.</translation>
    </message>
    <message>
        <source>{other} no longer ends on it.</source>
        <translation>{other} ne s’y termine plus.</translation>
    </message>
    <message>
        <source>It no longer ends on {other}.</source>
        <translation>Elle ne se termine plus sur {other}.</translation>
    </message>
    <message>
        <source>Not possible, as this working copy does not hold {other}.</source>
        <translation>Impossible, car cette copie de travail ne contient pas {other}.</translation>
    </message>
    <message>
        <source>One side deleted it and passed its key on, and the other linked {other} to it.</source>
        <translation>Un côté l'a supprimée et a transmis sa clé, l'autre y a lié {other}.</translation>
    </message>
    <message>
        <source>Keep that edit. {other} then links to the feature that has the key now.</source>
        <translation>Conserver cette modification. {other} est alors liée à l'entité qui a maintenant la clé.</translation>
    </message>
    <message>
        <source>Bring it back with its key.</source>
        <translation>La rétablir avec sa clé.</translation>
    </message>
    <message>
        <source>It links to {other}, which is not there.</source>
        <translation>Elle est liée à {other}, qui n'existe pas.</translation>
    </message>
    <message>
        <source>Add {other} on the map first, or change the link.</source>
        <translation>Ajouter d'abord {other} sur la carte, ou changer le lien.</translation>
    </message>
    <message>
        <source>Take back the link, or this feature if it is new.</source>
        <translation>Retirer le lien, ou cette entité si elle est nouvelle.</translation>
    </message>
    <message>
        <source>The package no longer has this feature as it brought it before.</source>
        <translation>Le paquet n'a plus cette entité telle qu'il l'avait apportée.</translation>
    </message>
    <message>
        <source>You deleted it, and they edited it.</source>
        <translation>Vous l’avez supprimée, et ils l’ont modifiée.</translation>
    </message>
    <message>
        <source>You edited it, and they deleted it.</source>
        <translation>Vous l’avez modifiée, et ils l’ont supprimée.</translation>
    </message>
    <message>
        <source>Both sides changed {fields}.</source>
        <translation>Les deux côtés ont modifié {fields}.</translation>
    </message>
    <message>
        <source>Both sides added this key. To keep both features, change one key.</source>
        <translation>Les deux côtés ont ajouté cette clé. Pour conserver les deux entités, changez l’une des clés.</translation>
    </message>
    <message>
        <source>Both sides made an edition with this number.</source>
        <translation>Les deux côtés ont créé une édition portant ce numéro.</translation>
    </message>
    <message>
        <source>Keep both, and give this edition the next free version.</source>
        <translation>Conserver les deux, et donner à cette édition la prochaine version libre.</translation>
    </message>
    <message>
        <source>Drop this edition, with all that was cloned for it.</source>
        <translation>Abandonner cette édition, avec tout ce qui a été cloné pour elle.</translation>
    </message>
    <message>
        <source>{other} has the same {fields}. To keep both features, change one.</source>
        <translation>{other} a la même valeur pour {fields}. Pour conserver les deux entités, modifiez-en une.</translation>
    </message>
    <message>
        <source>Keep it here. Clear it on {other}, or else delete that feature.</source>
        <translation>Conserver la valeur ici. L’effacer sur {other}, ou à défaut supprimer cette autre entité.</translation>
    </message>
    <message>
        <source>Take back the value, or this feature if it is new.</source>
        <translation>Retirer la valeur, ou cette entité si elle est nouvelle.</translation>
    </message>
    <message>
        <source>It links to {other}, which was deleted.</source>
        <translation>L’entité est liée à {other}, qui a été supprimé.</translation>
    </message>
    <message>
        <source>Bring back {other}.</source>
        <translation>Rétablir {other}.</translation>
    </message>
    <message>
        <source>It links to {other}, which was deleted. Another feature has that key now.</source>
        <translation>Elle est liée à {other}, qui a été supprimée. Une autre entité a maintenant cette clé.</translation>
    </message>
    <message>
        <source>Keep the link, to the feature that has the key now.</source>
        <translation>Conserver le lien, vers l'entité qui a maintenant la clé.</translation>
    </message>
    <message>
        <source>One side deleted it or changed its key, and the other linked {other} to it.</source>
        <translation>Un côté l’a supprimée ou a changé sa clé, et l’autre y a lié {other}.</translation>
    </message>
    <message>
        <source>Keep that edit, and relink, unlink or delete {other}.</source>
        <translation>Conserver cette modification, et relier, délier ou supprimer {other}.</translation>
    </message>
    <message>
        <source>Not possible, as {feature} has no edit to take back.</source>
        <translation>Impossible, car {feature} n’a aucune modification à annuler.</translation>
    </message>
    <message>
        <source>Delete {feature}, which is new.</source>
        <translation>Supprimer la nouvelle entité {feature}.</translation>
    </message>
    <message>
        <source>Take back the edit that brought {feature} into this conflict.</source>
        <translation>Annuler la modification qui a mis {feature} dans ce conflit.</translation>
    </message>
    <message>
        <source>Bring back {feature}, which was deleted.</source>
        <translation>Rétablir l’entité supprimée {feature}.</translation>
    </message>
    <message>
        <source>"{text}" is not a date in the calendar.</source>
        <translation>« {text} » n’est pas une date du calendrier.</translation>
    </message>
    <message>
        <source>"{text}" is ambiguous. Write the year with four digits.</source>
        <translation>« {text} » est ambigu. Écrivez l’année sur quatre chiffres.</translation>
    </message>
    <message>
        <source>"{text}" is ambiguous: it could be {one} or {other}. Write it in one of those forms.</source>
        <translation>« {text} » est ambigu : ce peut être {one} ou {other}. Écrivez-le sous l’une de ces formes.</translation>
    </message>
    <message>
        <source>{layer}, row {row}: {problem}</source>
        <translation>{layer}, ligne {row} : {problem}</translation>
    </message>
    <message>
        <source>{count:# problem|# problems} must be corrected. Nothing was changed.</source>
        <translation>{count:# problème doit être corrigé|# problèmes doivent être corrigés}. Rien n’a été modifié.</translation>
    </message>
    <message>
        <source>The package would delete {count} of the {size} features of {layer}. Its layer may have been overwritten with a selection. Nothing was changed. If they are to go, allow the deletions.</source>
        <translation>Le paquet supprimerait {count} des {size} entités de {layer}. Sa couche a peut-être été écrasée par une sélection. Rien n’a été modifié. Si elles doivent disparaître, autorisez les suppressions.</translation>
    </message>
    <message>
        <source>This working copy holds a part of {table}, so it cannot tell whether {count:# row is|# rows are} new. Match by a unique key, or use a copy of the whole table. If you are sure, add unseen features.</source>
        <translation>Cette copie de travail ne contient qu'une partie de {table} et ne peut pas savoir si {count:# ligne est nouvelle|# lignes sont nouvelles}. Appariez par une clé unique, ou prenez une copie de toute la table. En cas de certitude, ajoutez les entités qu'elle ne voit pas.</translation>
    </message>
    <message>
        <source>Cancelled. Nothing was changed.</source>
        <translation>Opération annulée. Rien n’a été modifié.</translation>
    </message>
    <message>
        <source>This working copy is {count:# revision|# revisions} behind {branch}. Update it, then commit again.</source>
        <translation>Cette copie de travail a {count:# révision|# révisions} de retard sur {branch}. Mettez-la à jour, puis validez de nouveau.</translation>
    </message>
    <message>
        <source>{count:# conflict|# conflicts} must be resolved first.</source>
        <translation>Il faut d’abord résoudre {count:# conflit|# conflits}.</translation>
    </message>
    <message>
        <source>{count:# problem|# problems} must be corrected. Nothing was committed.</source>
        <translation>Il faut corriger {count:# problème|# problèmes}. Rien n’a été validé.</translation>
    </message>
    <message>
        <source>column</source>
        <translation>colonne</translation>
    </message>
    <message>
        <source>"{name}" could mean {names}. Type it exactly.</source>
        <translation>« {name} » peut désigner {names}. Saisissez le nom exact.</translation>
    </message>
    <message>
        <source>There is no {what} "{name}". The choices are: {names}.</source>
        <translation>Il n’y a pas de {what} « {name} ». Les choix possibles sont : {names}.</translation>
    </message>
    <message>
        <source>The relation from {table} to {target} needs as many columns at one end as at the other.</source>
        <translation>La relation de {table} vers {target} doit avoir autant de colonnes de chaque côté.</translation>
    </message>
    <message>
        <source>link</source>
        <translation>lien</translation>
    </message>
    <message>
        <source>"{text}" is no condition. Write a field, one of {operators}, and a value.</source>
        <translation>« {text} » n’est pas une condition. Écrivez un champ, un opérateur parmi {operators}, et une valeur.</translation>
    </message>
    <message>
        <source>{table} has no rule {rule}.</source>
        <translation>{table} n'a pas de règle {rule}.</translation>
    </message>
    <message>
        <source>{degrees} degrees, about {metres} m</source>
        <translation>{degrees} degrés, environ {metres} m</translation>
    </message>
    <message>
        <source>rule</source>
        <translation>règle</translation>
    </message>
    <message>
        <source>The rules within and ends-on name another table, and the others do not.</source>
        <translation>Les règles within et ends-on nomment une autre table, les autres non.</translation>
    </message>
    <message>
        <source>{table} and {other} must have the same coordinate system.</source>
        <translation>{table} et {other} doivent avoir le même système de coordonnées.</translation>
    </message>
    <message>
        <source>A tolerance is a distance of 0 or more, in the units of the coordinates.</source>
        <translation>Une tolérance est une distance de 0 ou plus, dans l'unité des coordonnées.</translation>
    </message>
    <message>
        <source>shapes</source>
        <translation>géométries</translation>
    </message>
    <message>
        <source>points</source>
        <translation>points</translation>
    </message>
    <message>
        <source>lines</source>
        <translation>lignes</translation>
    </message>
    <message>
        <source>polygons</source>
        <translation>polygones</translation>
    </message>
    <message>
        <source>{table} has no column of {shapes}, which the rule {rule} needs.</source>
        <translation>{table} n'a pas de colonne de {shapes}, dont la règle {rule} a besoin.</translation>
    </message>
    <message>
        <source>Name one of the columns {columns} of {table}.</source>
        <translation>Nommez l'une des colonnes {columns} de {table}.</translation>
    </message>
    <message>
        <source>An extent is west, south, east, north: the smaller numbers first.</source>
        <translation>Une emprise s’écrit ouest, sud, est, nord : les plus petits nombres d’abord.</translation>
    </message>
    <message>
        <source>Name each extra view or table by its schema and its name.</source>
        <translation>Désignez chaque vue ou table supplémentaire par son schéma et son nom.</translation>
    </message>
    <message>
        <source>Its shape is not valid: {reason}.</source>
        <translation>Sa géométrie n'est pas valide : {reason}.</translation>
    </message>
    <message>
        <source>It does not lie within one feature of {table}.</source>
        <translation>Elle n'est pas à l'intérieur d'une seule entité de {table}.</translation>
    </message>
    <message>
        <source>Its end at {place} is on no feature of {table}.</source>
        <translation>Son extrémité en {place} n'est sur aucune entité de {table}.</translation>
    </message>
    <message>
        <source>It overlaps another new feature.</source>
        <translation>Elle chevauche une autre nouvelle entité.</translation>
    </message>
    <message>
        <source>It overlaps {table} {key}.</source>
        <translation>Elle chevauche {table} {key}.</translation>
    </message>
    <message>
        <source>{table} is a subtype of {ancestor}, yet both have a column {column}. Rename one. If the link is only one-to-one, untick the subtype in QGIS, or give --no-subtype for {table}.</source>
        <translation>{table} est un sous-type de {ancestor}, mais toutes deux ont une colonne {column}. Renommez-en une. Si le lien n’est qu’une relation un-à-un, décochez le sous-type dans QGIS, ou indiquez --no-subtype pour {table}.</translation>
    </message>
    <message>
        <source>The key of {table} must link to the key of exactly one versioned table.</source>
        <translation>La clé de {table} doit être liée à la clé d’une seule table versionnée.</translation>
    </message>
    <message>
        <source>policy</source>
        <translation>traitement</translation>
    </message>
    <message>
        <source>A key, a unique or computed column, or a shape cannot be a stamp.</source>
        <translation>Une clé, une colonne unique ou calculée, ou une géométrie ne peut pas être une estampille.</translation>
    </message>
    <message>
        <source>A subtype's rows always come along, and only versioned rows can be cloned.</source>
        <translation>Les lignes d’un sous-type suivent toujours, et seules les lignes versionnées peuvent être clonées.</translation>
    </message>
    <message>
        <source>A discriminator is a text column outside the key.</source>
        <translation>Une colonne de type est une colonne de texte hors de la clé.</translation>
    </message>
    <message>
        <source>A version column is a whole number in a key of several columns.</source>
        <translation>Une colonne de version est un nombre entier dans une clé de plusieurs colonnes.</translation>
    </message>
    <message>
        <source>{path} must lead along links to one value that is no geometry.</source>
        <translation>{path} doit mener, par des liens, à une seule valeur qui n’est pas une géométrie.</translation>
    </message>
    <message>
        <source>{path} is taken, or longer than a column's name can be.</source>
        <translation>{path} est déjà pris, ou trop long pour un nom de colonne.</translation>
    </message>
    <message>
        <source>{items} and {count} more</source>
        <translation>{items} et {count} de plus</translation>
    </message>
    <message>
        <source>none</source>
        <translation>aucun</translation>
    </message>
    <message>
        <source>{count} bytes</source>
        <translation>{count} octets</translation>
    </message>
    <message>
        <source>{table} has no key. Name a feature by its number, as in #12.</source>
        <translation>{table} n’a pas de clé. Désignez une entité par son numéro, par exemple #12.</translation>
    </message>
    <message>
        <source>A key of {table} is {columns}, with commas between them.</source>
        <translation>Une clé de {table} se compose de {columns}, séparés par des virgules.</translation>
    </message>
    <message>
        <source>The area is no polygon in well-known text.</source>
        <translation>La zone n’est pas un polygone en WKT.</translation>
    </message>
    <message>
        <source>It holds bytes, or text in an unknown encoding. Name the encoding.</source>
        <translation>La valeur contient des octets, ou du texte dans un encodage inconnu. Indiquez l’encodage.</translation>
    </message>
    <message>
        <source>{number} is no whole number that it can hold.</source>
        <translation>{number} n’est pas un entier qu’elle peut contenir.</translation>
    </message>
    <message>
        <source>"{text}" is none of: {choices}.</source>
        <translation>« {text} » n’est aucune de ces valeurs : {choices}.</translation>
    </message>
    <message>
        <source>"{text}" is no {type}.</source>
        <translation>« {text} » n’est pas de type {type}.</translation>
    </message>
    <message>
        <source>{layer} has no rows, so it would delete every feature.</source>
        <translation>{layer} n’a aucune ligne et supprimerait donc toutes les entités.</translation>
    </message>
    <message>
        <source>{count:# new feature lies|# new features lie} exactly on another.</source>
        <translation>{count:# nouvelle entité se trouve|# nouvelles entités se trouvent} exactement sur une autre.</translation>
    </message>
    <message>
        <source>The key is the file's own numbering of its rows. Check that it is the table's too.</source>
        <translation>La clé est la numérotation propre aux lignes du fichier. Vérifiez qu’elle est aussi celle de la table.</translation>
    </message>
    <message>
        <source>A decimal mark is a point or a comma.</source>
        <translation>Le séparateur décimal est un point ou une virgule.</translation>
    </message>
    <message>
        <source>It replaces your pending edits of {table} {keys}.</source>
        <translation>Elle remplace vos modifications en attente de {table} {keys}.</translation>
    </message>
    <message>
        <source>This working copy holds a part of the table. Features that lie outside it count as new.</source>
        <translation>Cette copie de travail contient une partie de la table. Les entités situées en dehors comptent comme nouvelles.</translation>
    </message>
    <message>
        <source>No field of the file is named as a column of {table}. Map them.</source>
        <translation>Aucun champ du fichier ne porte le nom d’une colonne de {table}. Associez-les.</translation>
    </message>
    <message>
        <source>The file has no field for the key {columns}.</source>
        <translation>Le fichier n’a pas de champ pour la clé {columns}.</translation>
    </message>
    <message>
        <source>The file has neither the key of {table} nor shapes. Choose a key.</source>
        <translation>Le fichier n’a ni la clé de {table} ni géométries. Choisissez une clé.</translation>
    </message>
    <message>
        <source>{link} may mean the file's {key} or the table's, and they differ. Ignore {link}; or, if it means the table's, ignore {key}.</source>
        <translation>{link} peut désigner le {key} du fichier ou celui de la table, et ils diffèrent. Ignorez {link} ; ou, s’il désigne celui de la table, ignorez {key}.</translation>
    </message>
    <message>
        <source>field</source>
        <translation>champ</translation>
    </message>
    <message>
        <source>{fields} could each be {column}. Map only one to it.</source>
        <translation>{fields} pourraient chacun être {column}. N’en associez qu’un.</translation>
    </message>
    <message>
        <source>{field} could be {columns}. Map it to one of them.</source>
        <translation>{field} pourrait être {columns}. Associez-le à l’une d’elles.</translation>
    </message>
    <message>
        <source>{field} holds shapes, and {column} cannot.</source>
        <translation>{field} contient des géométries, ce que {column} ne peut pas.</translation>
    </message>
    <message>
        <source>{column} needs either a field with shapes, or both X and Y.</source>
        <translation>{column} demande soit un champ de géométries, soit X et Y.</translation>
    </message>
    <message>
        <source>Comparing</source>
        <translation>Comparaison</translation>
    </message>
    <message>
        <source>Several features have the {columns} {key}. Choose another key.</source>
        <translation>Plusieurs entités ont {columns} {key}. Choisissez une autre clé.</translation>
    </message>
    <message>
        <source>It repeats the {columns} {key} of row {row}.</source>
        <translation>Elle répète {columns} {key} de la ligne {row}.</translation>
    </message>
    <message>
        <source>Several features or rows have this shape. Choose a key that tells them apart.</source>
        <translation>Plusieurs entités ou lignes ont cette géométrie. Choisissez une clé qui les distingue.</translation>
    </message>
    <message>
        <source>{count:# new row has|# new rows have} the {columns} of a feature with another shape. To keep such features with their history and children, match by {columns}.</source>
        <translation>{count:# nouvelle ligne a|# nouvelles lignes ont} les mêmes valeurs de {columns} qu’une entité d’une autre géométrie. Pour garder ces entités avec leur historique et leurs enfants, appariez par {columns}.</translation>
    </message>
    <message>
        <source>These rows have no shape, so their features lose theirs: {rows}.</source>
        <translation>Ces lignes n’ont pas de géométrie, leurs entités perdent donc la leur : {rows}.</translation>
    </message>
    <message>
        <source>These rows lie far from where the table's features can be: {rows}.</source>
        <translation>Ces lignes sont loin de la zone où peuvent se trouver les entités de la table : {rows}.</translation>
    </message>
    <message>
        <source>{x} {y} is far from where the table's features can be. Correct it, or name the file's SRID.</source>
        <translation>{x} {y} est loin de la zone où peuvent se trouver les entités de la table. Corrigez-le, ou indiquez le SRID du fichier.</translation>
    </message>
    <message>
        <source>{digits} may be {code} without its zeros. Write it in full.</source>
        <translation>{digits} est peut-être {code} sans ses zéros. Écrivez-le en entier.</translation>
    </message>
    <message>
        <source>Saving the differences</source>
        <translation>Enregistrement des différences</translation>
    </message>
    <message>
        <source>{feature} would be deleted or get another key, but {other} links to it.</source>
        <translation>{feature} serait supprimé ou changerait de clé, mais {other} y est lié.</translation>
    </message>
    <message>
        <source>{fields} is {values}, and {other} has no such feature.</source>
        <translation>{fields} vaut {values}, et {other} n’a pas cette entité.</translation>
    </message>
    <message>
        <source>row {row}</source>
        <translation>la ligne {row}</translation>
    </message>
    <message>
        <source>{fields} must be unique, and {other} has {values} too.</source>
        <translation>{fields} doit être unique, et {other} a aussi {values}.</translation>
    </message>
    <message>
        <source>The shapes are converted from {one} to {other}.</source>
        <translation>Les géométries sont converties de {one} en {other}.</translation>
    </message>
    <message>
        <source>Its SRID, {srid}, is not that of the other rows.</source>
        <translation>Son SRID, {srid}, n’est pas celui des autres lignes.</translation>
    </message>
    <message>
        <source>It needs both X and Y.</source>
        <translation>Il faut à la fois X et Y.</translation>
    </message>
    <message>
        <source>"{text}" is no shape in well-known text.</source>
        <translation>« {text} » n’est pas une géométrie en WKT.</translation>
    </message>
    <message>
        <source>The file states no usable coordinate system, and a point such as {x} {y} does not suit the table's, {system}. Name the file's SRID, such as 4326 for degrees. Or X and Y may be swapped.</source>
        <translation>Le fichier n’indique aucun système de coordonnées utilisable, et un point tel que {x} {y} ne convient pas à celui de la table, {system}. Indiquez le SRID du fichier, par exemple 4326 pour des degrés. X et Y sont peut-être aussi inversés.</translation>
    </message>
    <message>
        <source>No feature lies in this area. Check its coordinate system.</source>
        <translation>Aucune entité ne se trouve dans cette zone. Vérifiez son système de coordonnées.</translation>
    </message>
    <message>
        <source>Features name files that are not in the package: {files}. Ask the crew.</source>
        <translation>Des entités citent des fichiers absents du paquet : {files}. Demandez-les à l’équipe.</translation>
    </message>
    <message>
        <source>{file} is saved as {name}. Features that came before still name the other.</source>
        <translation>{file} est enregistré sous {name}. Les entités arrivées auparavant citent encore l’autre fichier.</translation>
    </message>
    <message>
        <source>Edits in {files} are not read. Import them as a delivery.</source>
        <translation>Les modifications de {files} ne sont pas lues. Importez-les comme livraison.</translation>
    </message>
    <message>
        <source>{path} cannot be copied: {reason}. Nothing was changed.</source>
        <translation>{path} ne peut pas être copié : {reason}. Rien n’a été modifié.</translation>
    </message>
    <message>
        <source>It must be the only shape of a feature of {layer}.</source>
        <translation>Elle doit être la seule géométrie d’une entité de {layer}.</translation>
    </message>
    <message>
        <source>The package lacks the layer {layer}. Nothing was changed.</source>
        <translation>Il manque la couche {layer} au paquet. Rien n’a été modifié.</translation>
    </message>
    <message>
        <source>The package's layer {layer} lacks {column}. Nothing was changed.</source>
        <translation>Il manque {column} à la couche {layer} du paquet. Rien n’a été modifié.</translation>
    </message>
    <message>
        <source>its shapes</source>
        <translation>la géométrie</translation>
    </message>
    <message>
        <source>This package was made by a newer Geostrata. Upgrade this one.</source>
        <translation>Ce paquet a été créé par un Geostrata plus récent. Mettez celui-ci à niveau.</translation>
    </message>
    <message>
        <source>The package's layer {layer} is damaged.</source>
        <translation>La couche {layer} du paquet est endommagée.</translation>
    </message>
    <message>
        <source>{column} names two features of {table}. Give one of them another key.</source>
        <translation>{column} désigne deux entités de {table}. Donnez une autre clé à l’une d’elles.</translation>
    </message>
    <message>
        <source>The crew linked to {features}, which the package lacks. Check that they meant the repository's. If they add their own later, the links move to that.</source>
        <translation>L'équipe a créé un lien vers {features}, absent du paquet. Vérifiez qu'il s'agit de l'entité du dépôt. Si elle ajoute la sienne plus tard, les liens la suivront.</translation>
    </message>
    <message>
        <source>A field package holds at most {count} features. Pack an area.</source>
        <translation>Un paquet de terrain contient au plus {count} entités. Choisissez une zone.</translation>
    </message>
    <message>
        <source>Packing {table}</source>
        <translation>Empaquetage de {table}</translation>
    </message>
    <message>
        <source>The folder {folder} is not empty. Choose a new one.</source>
        <translation>Le dossier {folder} n’est pas vide. Choisissez-en un nouveau.</translation>
    </message>
    <message>
        <source>{path} is no field package, or has lost its layers {about} and {packed}. Import it as a delivery.</source>
        <translation>{path} n’est pas un paquet de terrain, ou a perdu ses couches {about} et {packed}. Importez-le comme livraison.</translation>
    </message>
    <message>
        <source>{folder} is no folder with a file {file}. Choose the package's own folder, and unzip it first if need be.</source>
        <translation>{folder} n’est pas un dossier contenant un fichier {file}. Choisissez le dossier du paquet lui-même, après l’avoir décompressé au besoin.</translation>
    </message>
    <message>
        <source>It is damaged or cut short.</source>
        <translation>Il est endommagé ou tronqué.</translation>
    </message>
    <message>
        <source>{file} may have been copied while it was open, without {file}-wal. The last edits would then be missing. Close the app, copy the whole folder, and bring it back again.</source>
        <translation>{file} a peut-être été copié alors qu’il était ouvert, sans {file}-wal. Les dernières modifications manqueraient alors. Fermez l’application, copiez tout le dossier et rapatriez-le à nouveau.</translation>
    </message>
    <message>
        <source>It has none of the edits that this package brought before, so it counts as a second crew's copy. If it is the same crew's, look for features that are there twice, and for edits that they took back.</source>
        <translation>Il n’a aucune des modifications que ce paquet a déjà apportées ; il compte donc comme la copie d’une seconde équipe. S’il vient de la même équipe, cherchez les entités en double et les modifications qu’elle a annulées.</translation>
    </message>
    <message>
        <source>It lacks {count:an edit|# edits} that it brought before, so it may be an older state or a second copy. Decide in the conflicts what is to stay.</source>
        <translation>Il lui manque {count:une modification déjà apportée|# modifications déjà apportées} ; c’est peut-être un état plus ancien ou une seconde copie. Décidez dans les conflits de ce qui doit rester.</translation>
    </message>
    <message>
        <source>A later state of this package has come already.</source>
        <translation>Un état plus récent de ce paquet est déjà arrivé.</translation>
    </message>
    <message>
        <source>This package comes from another repository. Nothing was changed.</source>
        <translation>Ce paquet vient d’un autre dépôt. Rien n’a été modifié.</translation>
    </message>
    <message>
        <source>It was packed from {one}, and has come into {other}.</source>
        <translation>Il a été préparé depuis {one} et est arrivé dans {other}.</translation>
    </message>
    <message>
        <source>The package is of revision {rev}. Update this working copy first.</source>
        <translation>Le paquet date de la révision {rev}. Mettez d’abord à jour cette copie de travail.</translation>
    </message>
    <message>
        <source>The package has edits of {table}, which this working copy lacks.</source>
        <translation>Le paquet contient des modifications de {table}, qui manque à cette copie de travail.</translation>
    </message>
    <message>
        <source>{table} is read-only, so its edits stay in the package.</source>
        <translation>{table} est en lecture seule ; ses modifications restent donc dans le paquet.</translation>
    </message>
    <message>
        <source>The new fields {fields} of {table} stay in the package.</source>
        <translation>Les nouveaux champs {fields} de {table} restent dans le paquet.</translation>
    </message>
    <message>
        <source>The new layers {layers} stay in the package. Import them as a delivery.</source>
        <translation>Les nouvelles couches {layers} restent dans le paquet. Importez-les comme livraison.</translation>
    </message>
    <message>
        <source>Edits of dropped columns stay in the package: {columns}.</source>
        <translation>Les modifications de colonnes supprimées restent dans le paquet : {columns}.</translation>
    </message>
    <message>
        <source>The file lacks heights or measures. New vertices get 0.</source>
        <translation>Le fichier n’a pas d’altitudes ou de mesures. Les nouveaux sommets reçoivent 0.</translation>
    </message>
    <message>
        <source>The table cannot hold the file's heights or measures. They are left out.</source>
        <translation>La table ne peut pas contenir les altitudes ou mesures du fichier. Elles sont omises.</translation>
    </message>
    <message>
        <source>The shape is a {type}, and must be a {wanted}.</source>
        <translation>La géométrie est de type {type} et doit être de type {wanted}.</translation>
    </message>
    <message>
        <source>The shape has {count} parts, and must have one.</source>
        <translation>La géométrie a {count} parties et doit en avoir une seule.</translation>
    </message>
    <message>
        <source>The table cannot hold the file's curves. They become straight segments.</source>
        <translation>La table ne peut pas contenir les courbes du fichier. Elles deviennent des segments droits.</translation>
    </message>
    <message>
        <source>A ring of the shape is not closed.</source>
        <translation>Un anneau de la géométrie n’est pas fermé.</translation>
    </message>
    <message>
        <source>A line of the shape has only one vertex.</source>
        <translation>Une ligne de la géométrie n’a qu’un sommet.</translation>
    </message>
    <message>
        <source>"{text}" is no number.</source>
        <translation>« {text} » n’est pas un nombre.</translation>
    </message>
    <message>
        <source>"{text}" is no date. Write it as in 2030-12-31.</source>
        <translation>« {text} » n’est pas une date. Écrivez-la comme 2030-12-31.</translation>
    </message>
    <message>
        <source>"{text}" is ambiguous: it could be {one} or {other}. Name the decimal mark.</source>
        <translation>« {text} » est ambigu : ce peut être {one} ou {other}. Indiquez le séparateur décimal.</translation>
    </message>
    <message>
        <source>"{text}" is neither true nor false.</source>
        <translation>« {text} » n’est ni vrai ni faux.</translation>
    </message>
    <message>
        <source>Finish the merge first.</source>
        <translation>Terminez d’abord la fusion.</translation>
    </message>
    <message>
        <source>A commit was interrupted. Commit again to finish it first.</source>
        <translation>Une validation a été interrompue. Validez d’abord à nouveau pour la terminer.</translation>
    </message>
    <message>
        <source>Links also change or delete features of {tables}.</source>
        <translation>Des liens modifient ou suppriment aussi des entités de {tables}.</translation>
    </message>
    <message>
        <source>Copying {table}</source>
        <translation>Copie de {table}</translation>
    </message>
    <message>
        <source>Building indexes</source>
        <translation>Création des index</translation>
    </message>
    <message>
        <source>Saving the file</source>
        <translation>Enregistrement du fichier</translation>
    </message>
    <message>
        <source>A merge is committed whole. Discard what you do not want in it.</source>
        <translation>Une fusion se valide en bloc. Abandonnez ce que vous ne voulez pas y garder.</translation>
    </message>
    <message>
        <source>After the update, nothing is left to commit.</source>
        <translation>Après la mise à jour, il ne reste rien à valider.</translation>
    </message>
    <message>
        <source>Exporting {table}</source>
        <translation>Export de {table}</translation>
    </message>
    <message>
        <source>{schema} has no spatial rules.</source>
        <translation>{schema} n'a pas de règles spatiales.</translation>
    </message>
    <message>
        <source>Fetching {table}</source>
        <translation>Réception de {table}</translation>
    </message>
    <message>
        <source>revision {rev}</source>
        <translation>révision {rev}</translation>
    </message>
    <message>
        <source>the revert</source>
        <translation>l’annulation</translation>
    </message>
    <message>
        <source>This working copy comes from another repository than "{schema}" here.</source>
        <translation>Cette copie de travail provient d’un autre dépôt que le « {schema} » de ce serveur.</translation>
    </message>
    <message>
        <source>The server lacks this copy's revision {rev}; it was restored to an earlier state.</source>
        <translation>Le serveur n’a pas la révision {rev} de cette copie ; il a été restauré à un état antérieur.</translation>
    </message>
    <message>
        <source>The branch {branch} was deleted.</source>
        <translation>La branche {branch} a été supprimée.</translation>
    </message>
    <message>
        <source>Another merge has brought these changes into {branch} meanwhile, or some of them. Discard this one, and merge again.</source>
        <translation>Entre-temps, une autre fusion a intégré tout ou partie de ces modifications dans {branch}. Abandonnez celle-ci et fusionnez de nouveau.</translation>
    </message>
    <message>
        <source>Your edits are safe: "Rescue edits" in QGIS, or "geostrata rescue", carries them to a new copy.</source>
        <translation>Vos modifications ne sont pas perdues : « Récupérer les modifications » dans QGIS, ou « geostrata rescue », les reporte dans une nouvelle copie.</translation>
    </message>
    <message>
        <source>A merge cannot be rescued. Start it again on the server.</source>
        <translation>Une fusion ne peut pas être récupérée. Recommencez-la sur le serveur.</translation>
    </message>
    <message>
        <source>There is no table {table}. Its edits stay in the old file.</source>
        <translation>Il n’y a pas de table {table}. Ses modifications restent dans l’ancien fichier.</translation>
    </message>
    <message>
        <source>{table} has no {fields}. Those values stay in the old file.</source>
        <translation>{table} n’a pas {fields}. Ces valeurs restent dans l’ancien fichier.</translation>
    </message>
    <message>
        <source>{table} {keys} is not on the server. It is added anew, without any arcs or extra digits.</source>
        <translation>{table} {keys} n’est pas sur le serveur. L’entité est ajoutée de nouveau, sans ses éventuels arcs ou chiffres supplémentaires.</translation>
    </message>
    <message>
        <source>Keep the old file: it may be the only trace of revisions that the server has lost.</source>
        <translation>Gardez l’ancien fichier : c’est peut-être la seule trace de révisions que le serveur a perdues.</translation>
    </message>
    <message>
        <source>The standby server has not caught up with this working copy yet.</source>
        <translation>Le serveur secondaire n’a pas encore rattrapé cette copie de travail.</translation>
    </message>
    <message>
        <source>Commit or discard the pending edits before switching to another branch.</source>
        <translation>Validez ou abandonnez les modifications en attente avant de changer de branche.</translation>
    </message>
    <message>
        <source>Merging with your edits</source>
        <translation>Fusion avec vos modifications</translation>
    </message>
    <message>
        <source>This working copy keeps the rows that it had.</source>
        <translation>Cette copie de travail garde les lignes qu’elle avait.</translation>
    </message>
    <message>
        <source>Say which side to take, or give a value.</source>
        <translation>Indiquez quel côté prendre, ou donnez une valeur.</translation>
    </message>
    <message>
        <source>A key needs its table.</source>
        <translation>Une clé demande sa table.</translation>
    </message>
    <message>
        <source>Geostrata panel</source>
        <translation>Panneau Geostrata</translation>
    </message>
    <message>
        <source>It was too late to cancel. The work is done.</source>
        <translation>Il était trop tard pour annuler. Le travail est fait.</translation>
    </message>
    <message>
        <source>Add the layers to the project</source>
        <translation>Ajouter les couches au projet</translation>
    </message>
    <message>
        <source>Check out</source>
        <translation>Extraire</translation>
    </message>
    <message>
        <source>Copies a branch to a new working copy, which can be edited offline. Name tables, with or without a filter, or give an extent, to copy only a part. Whatever that part links to comes along.</source>
        <translation>Copie une branche dans une nouvelle copie de travail, modifiable hors ligne. Pour n’en copier qu’une partie, nommez des tables, avec ou sans filtre, ou donnez une emprise. Tout ce à quoi cette partie est liée l’accompagne.</translation>
    </message>
    <message>
        <source>Table</source>
        <translation>Table</translation>
    </message>
    <message>
        <source>Filter (SQL)</source>
        <translation>Filtre (SQL)</translation>
    </message>
    <message>
        <source>Branch</source>
        <translation>Branche</translation>
    </message>
    <message>
        <source>Revision</source>
        <translation>Révision</translation>
    </message>
    <message>
        <source>Only these tables</source>
        <translation>Seulement ces tables</translation>
    </message>
    <message>
        <source>Only this extent</source>
        <translation>Seulement cette emprise</translation>
    </message>
    <message>
        <source>Working copy</source>
        <translation>Copie de travail</translation>
    </message>
    <message>
        <source>This file is temporary. Edits that you do not commit go when QGIS closes.</source>
        <translation>Ce fichier est temporaire. Les modifications non validées disparaîtront à la fermeture de QGIS.</translation>
    </message>
    <message>
        <source>A model cannot add these layers. Open the working copy from the panel.</source>
        <translation>Un modèle ne peut pas ajouter ces couches. Ouvrez la copie de travail depuis le panneau.</translation>
    </message>
    <message>
        <source>Each row must name a table, and each table can have only one row.</source>
        <translation>Chaque ligne doit nommer une table, et chaque table ne peut avoir qu’une ligne.</translation>
    </message>
    <message>
        <source>Features added</source>
        <translation>Entités ajoutées</translation>
    </message>
    <message>
        <source>Features modified</source>
        <translation>Entités modifiées</translation>
    </message>
    <message>
        <source>Features deleted</source>
        <translation>Entités supprimées</translation>
    </message>
    <message>
        <source>Update</source>
        <translation>Mettre à jour</translation>
    </message>
    <message>
        <source>Brings what others committed into a working copy, and keeps your own changes. Conflicts are counted, and wait for you in the Geostrata panel.</source>
        <translation>Intègre dans une copie de travail ce que d’autres ont validé, et conserve vos propres modifications. Les conflits sont comptés et vous attendent dans le panneau Geostrata.</translation>
    </message>
    <message>
        <source>Conflicts</source>
        <translation>Conflits</translation>
    </message>
    <message>
        <source>Commit</source>
        <translation>Valider</translation>
    </message>
    <message>
        <source>Sends all changes of a working copy to the server as one new revision. If others have committed meanwhile, it must update first, and then stops only for a conflict.</source>
        <translation>Envoie toutes les modifications d’une copie de travail au serveur, en une nouvelle révision. Si d’autres ont validé entre-temps, elle doit d’abord être mise à jour ; seul un conflit l’arrête alors.</translation>
    </message>
    <message>
        <source>Message</source>
        <translation>Message</translation>
    </message>
    <message>
        <source>Author</source>
        <translation>Auteur</translation>
    </message>
    <message>
        <source>Update first if needed</source>
        <translation>Mettre à jour d’abord si nécessaire</translation>
    </message>
    <message>
        <source>Save your edits to {layers} first.</source>
        <translation>Enregistrez d’abord vos modifications de {layers}.</translation>
    </message>
    <message>
        <source>Layers</source>
        <translation>Couches</translation>
    </message>
    <message>
        <source>Compare revisions</source>
        <translation>Comparer des révisions</translation>
    </message>
    <message>
        <source>Saves the features that were added, modified or deleted between two revisions as a new GeoPackage. The field versioning_change tells which. For a revision, give a number, a branch, a release or a date.</source>
        <translation>Enregistre dans un nouveau GeoPackage les entités ajoutées, modifiées ou supprimées entre deux révisions. Le champ versioning_change indique le cas. Pour une révision, donnez un numéro, une branche, une publication ou une date.</translation>
    </message>
    <message>
        <source>Older revision</source>
        <translation>Révision de départ</translation>
    </message>
    <message>
        <source>Newer revision</source>
        <translation>Révision d’arrivée</translation>
    </message>
    <message>
        <source>Export a revision</source>
        <translation>Exporter une révision</translation>
    </message>
    <message>
        <source>Saves all tables, as they were at a revision, as a new GeoPackage. For the revision, give a number, a branch, a release or a date.</source>
        <translation>Enregistre dans un nouveau GeoPackage toutes les tables, telles qu’elles étaient à une révision. Pour la révision, donnez un numéro, une branche, une publication ou une date.</translation>
    </message>
    <message>
        <source>Show who changed what</source>
        <translation>Afficher qui a modifié quoi</translation>
    </message>
    <message>
        <source>Show breaches of rules</source>
        <translation>Afficher les infractions aux règles</translation>
    </message>
    <message>
        <source>Saves the places where a branch or revision breaks the spatial rules as a new GeoPackage.</source>
        <translation>Enregistre dans un nouveau GeoPackage les endroits où une branche ou une révision enfreint les règles spatiales.</translation>
    </message>
    <message>
        <source>The extent is empty.</source>
        <translation>L’emprise est vide.</translation>
    </message>
    <message>
        <source>Import a delivery</source>
        <translation>Importer une livraison</translation>
    </message>
    <message>
        <source>Turns the differences between a layer and a table of a working copy into pending edits. Features are matched by the primary key, by the columns that you name, or else by equal shapes.</source>
        <translation>Transforme les différences entre une couche et une table d’une copie de travail en modifications en attente. Les entités sont appariées par la clé primaire, par les colonnes indiquées, ou sinon par géométries égales.</translation>
    </message>
    <message>
        <source>Field of the delivery</source>
        <translation>Champ de la livraison</translation>
    </message>
    <message>
        <source>Column</source>
        <translation>Colonne</translation>
    </message>
    <message>
        <source>Delivery</source>
        <translation>Livraison</translation>
    </message>
    <message>
        <source>Match by</source>
        <translation>Apparier par</translation>
    </message>
    <message>
        <source>Delete the features that the delivery lacks</source>
        <translation>Supprimer les entités absentes de la livraison</translation>
    </message>
    <message>
        <source>Add unseen features to a partial copy</source>
        <translation>Ajouter à une copie partielle les entités qu'elle ne voit pas</translation>
    </message>
    <message>
        <source>Map or ignore fields</source>
        <translation>Associer ou ignorer des champs</translation>
    </message>
    <message>
        <source>Coordinate system of the delivery</source>
        <translation>Système de coordonnées de la livraison</translation>
    </message>
    <message>
        <source>Only show what would change</source>
        <translation>Montrer seulement ce qui changerait</translation>
    </message>
    <message>
        <source>The delivery cannot be opened.</source>
        <translation>La livraison ne peut pas être ouverte.</translation>
    </message>
    <message>
        <source>Pack for the field</source>
        <translation>Préparer pour le terrain</translation>
    </message>
    <message>
        <source>Writes a folder with a plain GeoPackage of a working copy, and a project with its styles and forms.</source>
        <translation>Écrit un dossier avec un simple GeoPackage d’une copie de travail, et un projet avec ses styles et formulaires.</translation>
    </message>
    <message>
        <source>New folder</source>
        <translation>Nouveau dossier</translation>
    </message>
    <message>
        <source>A model cannot add a project to the package.</source>
        <translation>Un modèle ne peut pas ajouter de projet au paquet.</translation>
    </message>
    <message>
        <source>Bring back from the field</source>
        <translation>Rapatrier du terrain</translation>
    </message>
    <message>
        <source>What is new in the package becomes pending edits. Photos are copied to the project's folder.</source>
        <translation>Les nouveautés du paquet deviennent des modifications en attente. Les photos sont copiées dans le dossier du projet.</translation>
    </message>
    <message>
        <source>Package's folder</source>
        <translation>Dossier du paquet</translation>
    </message>
    <message>
        <source>Allow it to delete most of a table</source>
        <translation>Autoriser la suppression de la majeure partie d’une table</translation>
    </message>
    <message>
        <source>Saved connection</source>
        <translation>Connexion enregistrée</translation>
    </message>
    <message>
        <source>Or a connection string, without a password</source>
        <translation>Ou une chaîne de connexion, sans mot de passe</translation>
    </message>
    <message>
        <source>Schema</source>
        <translation>Schéma</translation>
    </message>
    <message>
        <source>Choose a saved connection, or give a connection string.</source>
        <translation>Choisissez une connexion enregistrée ou donnez une chaîne de connexion.</translation>
    </message>
    <message>
        <source>connection</source>
        <translation>connexion</translation>
    </message>
    <message>
        <source>Processing keeps its inputs in logs, so leave the password out. Use a saved connection, authcfg=…, the PostgreSQL password file or PGPASSWORD.</source>
        <translation>Les traitements gardent leurs paramètres dans des journaux : n’indiquez pas le mot de passe. Utilisez une connexion enregistrée, authcfg=…, le fichier de mots de passe de PostgreSQL ou PGPASSWORD.</translation>
    </message>
    <message>
        <source>Edits</source>
        <translation>Modifications</translation>
    </message>
    <message>
        <source>QGIS cannot save NaN or infinity. Enter a number, or leave the field empty.</source>
        <translation>QGIS ne peut enregistrer ni NaN ni l’infini. Saisissez un nombre ou laissez le champ vide.</translation>
    </message>
    <message>
        <source>The file is in use. Wait a moment, then save again.</source>
        <translation>Le fichier est en cours d’utilisation. Patientez un instant, puis enregistrez de nouveau.</translation>
    </message>
    <message>
        <source>Type</source>
        <translation>Type</translation>
    </message>
    <message>
        <source>true</source>
        <translation>vrai</translation>
    </message>
    <message>
        <source>false</source>
        <translation>faux</translation>
    </message>
    <message>
        <source>At most {count} characters</source>
        <translation>{count} caractères au plus</translation>
    </message>
    <message>
        <source>reshaped</source>
        <translation>remodelée</translation>
    </message>
    <message>
        <source>Z or M changed</source>
        <translation>Z ou M modifié</translation>
    </message>
    <message>
        <source>moved {distance}</source>
        <translation>déplacée de {distance}</translation>
    </message>
    <message>
        <source>reversed</source>
        <translation>inversée</translation>
    </message>
    <message>
        <source>reshaped by up to {distance}</source>
        <translation>remodelée de {distance} au plus</translation>
    </message>
    <message>
        <source>{count:# vertex|# vertices} added</source>
        <translation>{count:# sommet ajouté|# sommets ajoutés}</translation>
    </message>
    <message>
        <source>{count:# vertex|# vertices} removed</source>
        <translation>{count:# sommet retiré|# sommets retirés}</translation>
    </message>
    <message>
        <source>area {percent}%</source>
        <translation>surface {percent} %</translation>
    </message>
    <message>
        <source>length {percent}%</source>
        <translation>longueur {percent} %</translation>
    </message>
    <message>
        <source>The area reaches beyond the Earth. Zoom in and try again.</source>
        <translation>La zone dépasse les limites de la Terre. Zoomez et réessayez.</translation>
    </message>
    <message>
        <source>Added</source>
        <translation>Ajoutée</translation>
    </message>
    <message>
        <source>Modified</source>
        <translation>Modifiée</translation>
    </message>
    <message>
        <source>Deleted</source>
        <translation>Supprimée</translation>
    </message>
    <message>
        <source>Before</source>
        <translation>Avant</translation>
    </message>
    <message>
        <source>The filter of {layer} does not work offline, so it shows all features.</source>
        <translation>Le filtre de {layer} ne fonctionne pas hors ligne ; la couche montre donc toutes les entités.</translation>
    </message>
    <message>
        <source>The filter of {layer} may match other features offline, where times are text.</source>
        <translation>Le filtre de {layer} peut retenir d’autres entités hors ligne, où les heures sont du texte.</translation>
    </message>
    <message>
        <source>The filter of {layer} may match other features offline, where a field of it is text.</source>
        <translation>Le filtre de {layer} peut retenir d’autres entités hors ligne, où l’un de ses champs est du texte.</translation>
    </message>
    <message>
        <source>The filter of {layer} may match other features offline, where LIKE ignores case and true is 1.</source>
        <translation>Le filtre de {layer} peut retenir d’autres entités hors ligne, où LIKE ignore la casse et true vaut 1.</translation>
    </message>
    <message>
        <source>The filter of {layer} may match other features offline, where dates must be written as 2030-03-14, text sorts by character codes, and upper and lower know only A to Z.</source>
        <translation>Le filtre de {layer} peut retenir d’autres entités hors ligne, où les dates s’écrivent 2030-03-14, où le texte est trié par codes de caractères, et où upper et lower ne connaissent que A à Z.</translation>
    </message>
    <message>
        <source>The server refuses the filter {filter}, so {layer} has its earlier one.</source>
        <translation>Le serveur refuse le filtre {filter} ; {layer} reprend donc le précédent.</translation>
    </message>
    <message>
        <source>{layer} refers to new features of {parent} by their provisional keys. It is outside the working copy, so correct its field {field} after the commit.</source>
        <translation>{layer} désigne de nouvelles entités de {parent} par leurs clés provisoires. Cette couche est hors de la copie de travail : corrigez donc son champ {field} après la validation.</translation>
    </message>
    <message>
        <source>These layers still need the server: {layers}.</source>
        <translation>Ces couches ont encore besoin du serveur : {layers}.</translation>
    </message>
    <message>
        <source>These layers stay offline, as the server cannot open them: {layers}.</source>
        <translation>Ces couches restent hors ligne, car le serveur ne peut pas les ouvrir : {layers}.</translation>
    </message>
    <message>
        <source>There was nothing to commit.</source>
        <translation>Il n’y avait rien à valider.</translation>
    </message>
    <message>
        <source>The interrupted commit had arrived as revision {rev}. Later edits are still pending.</source>
        <translation>La validation interrompue était bien arrivée, en révision {rev}. Les modifications suivantes restent en attente.</translation>
    </message>
    <message>
        <source>Revision {rev} is committed to {branch}: {counts}.</source>
        <translation>La révision {rev} est validée sur {branch} : {counts}.</translation>
    </message>
    <message>
        <source>Links also change features outside this working copy: {tables}.</source>
        <translation>Des liens modifient aussi des entités hors de cette copie de travail : {tables}.</translation>
    </message>
    <message>
        <source>{name} is up to date.</source>
        <translation>{name} est à jour.</translation>
    </message>
    <message>
        <source>Updated to revision {rev}: {counts}.</source>
        <translation>Mise à jour à la révision {rev} : {counts}.</translation>
    </message>
    <message>
        <source>Matched by: {names}.</source>
        <translation>Appariées par : {names}.</translation>
    </message>
    <message>
        <source>Matched by equal shapes or values.</source>
        <translation>Appariées par géométries ou valeurs égales.</translation>
    </message>
    <message>
        <source>Ignored: {names}.</source>
        <translation>Ignorés : {names}.</translation>
    </message>
    <message>
        <source>Left as they are: {names}.</source>
        <translation>Laissées telles quelles : {names}.</translation>
    </message>
    <message>
        <source>{counts}, {count} unchanged.</source>
        <translation>{counts}, {count} sans changement.</translation>
    </message>
    <message>
        <source>{count:# feature is|# features are} packed in {folder}.</source>
        <translation>{count:# entité est empaquetée|# entités sont empaquetées} dans {folder}.</translation>
    </message>
    <message>
        <source>{count:# file is|# files are} copied.</source>
        <translation>{count:# fichier est copié|# fichiers sont copiés}.</translation>
    </message>
    <message>
        <source>The package brought: {counts}.</source>
        <translation>Le paquet a apporté : {counts}.</translation>
    </message>
    <message>
        <source>The package has nothing new.</source>
        <translation>Le paquet ne contient rien de nouveau.</translation>
    </message>
    <message>
        <source>{count:# conflict needs|# conflicts need} your decision.</source>
        <translation>{count:# conflit attend|# conflits attendent} votre décision.</translation>
    </message>
    <message>
        <source>Breaches</source>
        <translation>Infractions</translation>
    </message>
    <message>
        <source>New in {table}</source>
        <translation>Nouveau dans {table}</translation>
    </message>
    <message>
        <source>(new)</source>
        <translation>(nouveau)</translation>
    </message>
    <message>
        <source>QGIS could not open the layers from the server. Its log has the reason, under PostGIS.</source>
        <translation>QGIS n’a pas pu ouvrir les couches du serveur. La raison figure dans son journal, sous PostGIS.</translation>
    </message>
    <message>
        <source>It reads them without the session role {role} where the password is typed or saved in the connection, or the role's name has a space. Use an authentication configuration, or let your login read the repository.</source>
        <translation>Il les lit sans le rôle de session {role} si le mot de passe est saisi ou enregistré dans la connexion, ou si le nom du rôle contient une espace. Utilisez une configuration d’authentification, ou donnez à votre compte le droit de lecture.</translation>
    </message>
    <message>
        <source>Change</source>
        <translation>Modification</translation>
    </message>
    <message>
        <source>Changed fields</source>
        <translation>Champs modifiés</translation>
    </message>
    <message>
        <source>Changed by</source>
        <translation>Modifié par</translation>
    </message>
    <message>
        <source>Changed on</source>
        <translation>Modifié le</translation>
    </message>
    <message>
        <source>Asking the server</source>
        <translation>Interrogation du serveur</translation>
    </message>
    <message>
        <source>Select one or more polygons in the active layer first.</source>
        <translation>Sélectionnez d’abord un ou plusieurs polygones dans la couche active.</translation>
    </message>
    <message>
        <source>The selected features have no shape.</source>
        <translation>Les entités sélectionnées n’ont pas de géométrie.</translation>
    </message>
    <message>
        <source>{table} has no primary key, so this layer cannot tell which feature of the history is meant. View the latest revision on the map, and pick the feature there.</source>
        <translation>{table} n’a pas de clé primaire ; cette couche ne peut donc pas désigner l’entité de l’historique. Affichez la dernière révision sur la carte et choisissez-y l’entité.</translation>
    </message>
    <message>
        <source>A new feature has no history yet. Save {layer} first.</source>
        <translation>Une nouvelle entité n’a pas encore d’historique. Enregistrez d’abord {layer}.</translation>
    </message>
    <message>
        <source>The columns of {table} have changed. Add its layer again.</source>
        <translation>Les colonnes de {table} ont changé. Ajoutez de nouveau sa couche.</translation>
    </message>
    <message>
        <source>A comma in the key makes this feature of {table} ambiguous. View the latest revision on the map, and pick the feature there.</source>
        <translation>Une virgule dans la clé rend cette entité de {table} ambiguë. Affichez la dernière révision sur la carte et choisissez-y l’entité.</translation>
    </message>
    <message>
        <source>{path} is no longer needed, but could not be deleted: {why}</source>
        <translation>{path} n’est plus utile, mais n’a pas pu être supprimé : {why}</translation>
    </message>
    <message>
        <source>Geostrata ran into a fault of its own: {error}. The message log has the details.</source>
        <translation>Geostrata a rencontré une erreur interne : {error}. Les détails sont dans le journal des messages.</translation>
    </message>
    <message>
        <source>Cancel</source>
        <translation>Annuler</translation>
    </message>
    <message>
        <source>and {count} more</source>
        <translation>et {count} de plus</translation>
    </message>
    <message>
        <source>{schema} at revision {rev} ({branch})</source>
        <translation>{schema} à la révision {rev} ({branch})</translation>
    </message>
    <message>
        <source>{count:# vertex|# vertices}</source>
        <translation>{count:# sommet|# sommets}</translation>
    </message>
    <message>
        <source>A branch is a line of work of its own, such as a plan. It can be merged back later.</source>
        <translation>Une branche est une ligne de travail à part, par exemple un projet d’aménagement. Elle peut être fusionnée plus tard.</translation>
    </message>
    <message>
        <source>New branch</source>
        <translation>Nouvelle branche</translation>
    </message>
    <message>
        <source>Create branch</source>
        <translation>Créer la branche</translation>
    </message>
    <message>
        <source>Name</source>
        <translation>Nom</translation>
    </message>
    <message>
        <source>Start from</source>
        <translation>À partir de</translation>
    </message>
    <message>
        <source>Purpose</source>
        <translation>Objet</translation>
    </message>
    <message>
        <source>Optional</source>
        <translation>Facultatif</translation>
    </message>
    <message>
        <source>Switch to it, and take my pending edits along</source>
        <translation>Y passer, avec mes modifications en attente</translation>
    </message>
    <message>
        <source>Switch to it</source>
        <translation>Passer à cette branche</translation>
    </message>
    <message>
        <source>Check it out…</source>
        <translation>L’extraire…</translation>
    </message>
    <message>
        <source>The branch {branch} is created.</source>
        <translation>La branche {branch} est créée.</translation>
    </message>
    <message>
        <source>Working copies of {branch} take the new name when they update.</source>
        <translation>Les copies de travail de {branch} prendront le nouveau nom à leur mise à jour.</translation>
    </message>
    <message>
        <source>Rename a branch</source>
        <translation>Renommer une branche</translation>
    </message>
    <message>
        <source>Rename</source>
        <translation>Renommer</translation>
    </message>
    <message>
        <source>New name</source>
        <translation>Nouveau nom</translation>
    </message>
    <message>
        <source>{old} is now called {new}.</source>
        <translation>{old} s’appelle désormais {new}.</translation>
    </message>
    <message>
        <source>{branch} takes commits again.</source>
        <translation>{branch} accepte de nouveau les validations.</translation>
    </message>
    <message>
        <source>Locking a branch</source>
        <translation>Verrouillage d’une branche</translation>
    </message>
    <message>
        <source>Unlocking a branch</source>
        <translation>Déverrouillage d’une branche</translation>
    </message>
    <message>
        <source>{branch} is locked against commits, and its tables against edits from any program.</source>
        <translation>{branch} est verrouillée contre les validations, et ses tables contre les modifications de tout programme.</translation>
    </message>
    <message>
        <source>{branch} is locked against commits.</source>
        <translation>{branch} est verrouillée : elle n’accepte pas de validation.</translation>
    </message>
    <message>
        <source>Delete {branch}? Unless it was merged, released or branched from, its revisions are lost for good.</source>
        <translation>Supprimer {branch} ? Ses révisions seront définitivement perdues, sauf si elle a été fusionnée ou publiée, ou si une autre branche en est issue.</translation>
    </message>
    <message>
        <source>Delete a branch</source>
        <translation>Supprimer une branche</translation>
    </message>
    <message>
        <source>Delete</source>
        <translation>Supprimer</translation>
    </message>
    <message>
        <source>The branch {branch} is deleted.</source>
        <translation>La branche {branch} est supprimée.</translation>
    </message>
    <message>
        <source>A release gives a revision a name for good. It can never be moved.</source>
        <translation>Une publication donne un nom définitif à une révision. Elle ne peut jamais être déplacée.</translation>
    </message>
    <message>
        <source>New release</source>
        <translation>Nouvelle publication</translation>
    </message>
    <message>
        <source>Create release</source>
        <translation>Créer la publication</translation>
    </message>
    <message>
        <source>Note</source>
        <translation>Note</translation>
    </message>
    <message>
        <source>Revision {rev} is released as {name}.</source>
        <translation>La révision {rev} est publiée sous le nom {name}.</translation>
    </message>
    <message>
        <source>Updating {name}</source>
        <translation>Mise à jour de {name}</translation>
    </message>
    <message>
        <source>The layers now show {branch}.</source>
        <translation>Les couches montrent désormais {branch}.</translation>
    </message>
    <message>
        <source>Switching to {branch}</source>
        <translation>Passage à {branch}</translation>
    </message>
    <message>
        <source>Take your {count:pending edit|# pending edits} along to {branch}? To leave your work on {current}, cancel and commit first.</source>
        <translation>Emporter {count:votre modification|vos # modifications} en attente vers {branch} ? Pour laisser votre travail sur {current}, annulez et validez d’abord.</translation>
    </message>
    <message>
        <source>Switch branch</source>
        <translation>Changer de branche</translation>
    </message>
    <message>
        <source>Take along and switch</source>
        <translation>Emporter et changer</translation>
    </message>
    <message>
        <source>Reading the working copy</source>
        <translation>Lecture de la copie de travail</translation>
    </message>
    <message>
        <source>Your changes break no rule.</source>
        <translation>Vos modifications n’enfreignent aucune règle.</translation>
    </message>
    <message>
        <source>Checking {name}</source>
        <translation>Vérification de {name}</translation>
    </message>
    <message>
        <source>Saved. Now tick the changes to discard.</source>
        <translation>Enregistré. Cochez maintenant les modifications à abandonner.</translation>
    </message>
    <message>
        <source>{count:# change|# changes} discarded.</source>
        <translation>{count:# modification abandonnée|# modifications abandonnées}.</translation>
    </message>
    <message>
        <source>Discard changes</source>
        <translation>Abandonner des modifications</translation>
    </message>
    <message>
        <source>Discard</source>
        <translation>Abandonner</translation>
    </message>
    <message>
        <source>Put {count:# feature back as it was|# features back as they were} before your edits? This cannot be undone.</source>
        <translation>Remettre {count:# entité dans son|# entités dans leur} état d’avant vos modifications ? Cette action est irréversible.</translation>
    </message>
    <message>
        <source>Give up this merge, and the decisions that you made in it? The server has not changed.</source>
        <translation>Abandonner cette fusion et les décisions que vous y avez prises ? Le serveur n’a pas changé.</translation>
    </message>
    <message>
        <source>All edits are saved to {name}.</source>
        <translation>Toutes les modifications sont enregistrées dans {name}.</translation>
    </message>
    <message>
        <source>{name} stays, as it still holds edits.</source>
        <translation>{name} est conservé, car il contient encore des modifications.</translation>
    </message>
    <message>
        <source>The review's layers and file are removed.</source>
        <translation>Les couches et le fichier de la revue sont supprimés.</translation>
    </message>
    <message>
        <source>Update my working copy</source>
        <translation>Mettre à jour ma copie de travail</translation>
    </message>
    <message>
        <source>Resolve conflicts…</source>
        <translation>Résoudre les conflits…</translation>
    </message>
    <message>
        <source>Opening a revision</source>
        <translation>Ouverture d’une révision</translation>
    </message>
    <message>
        <source>Show the data as it was, for instance at 12, at a release, on 2030-12-31 or yesterday.</source>
        <translation>Afficher les données telles qu’elles étaient, par exemple à la révision 12, à une publication, le 2030-12-31 ou hier (yesterday).</translation>
    </message>
    <message>
        <source>View a revision</source>
        <translation>Voir une révision</translation>
    </message>
    <message>
        <source>View</source>
        <translation>Voir</translation>
    </message>
    <message>
        <source>Any; trunk for a date</source>
        <translation>Toutes ; trunk pour une date</translation>
    </message>
    <message>
        <source>Who changed {what}</source>
        <translation>Auteurs des modifications : {what}</translation>
    </message>
    <message>
        <source>Finding who changed what</source>
        <translation>Recherche de qui a modifié quoi</translation>
    </message>
    <message>
        <source>{schema} has no spatial rules. Its owner sets them in Table settings.</source>
        <translation>{schema} n'a pas de règles spatiales. Son propriétaire les définit dans les paramètres de la table.</translation>
    </message>
    <message>
        <source>Breaches in {what}</source>
        <translation>Infractions dans {what}</translation>
    </message>
    <message>
        <source>Zoom to them</source>
        <translation>Zoomer dessus</translation>
    </message>
    <message>
        <source>{count:# breach is|# breaches are} on the map.</source>
        <translation>{count:# infraction est|# infractions sont} sur la carte.</translation>
    </message>
    <message>
        <source>No spatial rule is broken in {what}.</source>
        <translation>Aucune règle spatiale n'est enfreinte dans {what}.</translation>
    </message>
    <message>
        <source>Finding breaches</source>
        <translation>Recherche des infractions</translation>
    </message>
    <message>
        <source>Comparing revisions</source>
        <translation>Comparaison des révisions</translation>
    </message>
    <message>
        <source>Show the features that were added, modified and deleted between two revisions.</source>
        <translation>Afficher les entités ajoutées, modifiées et supprimées entre deux révisions.</translation>
    </message>
    <message>
        <source>Compare</source>
        <translation>Comparer</translation>
    </message>
    <message>
        <source>From</source>
        <translation>De</translation>
    </message>
    <message>
        <source>To</source>
        <translation>À</translation>
    </message>
    <message>
        <source>Save all tables as they are at {rev} in a new GeoPackage.</source>
        <translation>Enregistrer dans un nouveau GeoPackage toutes les tables, dans cet état : {rev}.</translation>
    </message>
    <message>
        <source>Export</source>
        <translation>Exporter</translation>
    </message>
    <message>
        <source>Save as</source>
        <translation>Enregistrer sous</translation>
    </message>
    <message>
        <source>Add who last changed each feature, and when</source>
        <translation>Ajouter qui a modifié chaque entité en dernier, et quand</translation>
    </message>
    <message>
        <source>Save what changed from revision {old} to {new} in a new GeoPackage.</source>
        <translation>Enregistrer dans un nouveau GeoPackage ce qui a changé de la révision {old} à la {new}.</translation>
    </message>
    <message>
        <source>Export changes</source>
        <translation>Exporter les modifications</translation>
    </message>
    <message>
        <source>{layer} is not versioned.</source>
        <translation>{layer} n’est pas versionnée.</translation>
    </message>
    <message>
        <source>{schema}: changes from {old} to {new}</source>
        <translation>{schema} : modifications de {old} à {new}</translation>
    </message>
    <message>
        <source>The changes from revision {old} to {new} are on the map.</source>
        <translation>Les modifications de la révision {old} à la {new} sont sur la carte.</translation>
    </message>
    <message>
        <source>No feature differs between revisions {old} and {new}.</source>
        <translation>Aucune entité ne diffère entre les révisions {old} et {new}.</translation>
    </message>
    <message>
        <source>Saved as {path}.</source>
        <translation>Enregistré sous {path}.</translation>
    </message>
    <message>
        <source>The manual is not built yet. Run "make manual", or read its Markdown pages.</source>
        <translation>Le manuel n’est pas encore généré. Lancez « make manual », ou lisez ses pages Markdown.</translation>
    </message>
    <message>
        <source>Open the folder</source>
        <translation>Ouvrir le dossier</translation>
    </message>
    <message>
        <source>No program was found to open {path}.</source>
        <translation>Aucun programme n’a été trouvé pour ouvrir {path}.</translation>
    </message>
    <message>
        <source>Into</source>
        <translation>Dans</translation>
    </message>
    <message>
        <source>Bring into one branch what changed on another since they last met.</source>
        <translation>Intégrer dans une branche ce qui a changé sur une autre depuis leur dernier point commun.</translation>
    </message>
    <message>
        <source>Merge branches</source>
        <translation>Fusionner des branches</translation>
    </message>
    <message>
        <source>Merge</source>
        <translation>Fusionner</translation>
    </message>
    <message>
        <source>Undo revision {rev}, "{message}", with a new revision. The history keeps both.</source>
        <translation>Annuler la révision {rev}, « {message} », par une nouvelle révision. L’historique conserve les deux.</translation>
    </message>
    <message>
        <source>Revert a revision</source>
        <translation>Annuler une révision</translation>
    </message>
    <message>
        <source>Revert</source>
        <translation>Annuler la révision</translation>
    </message>
    <message>
        <source>Put a whole branch back as it was at revision {rev}. The history keeps what came after.</source>
        <translation>Remettre toute une branche dans son état de la révision {rev}. L’historique conserve ce qui a suivi.</translation>
    </message>
    <message>
        <source>Restore a branch</source>
        <translation>Restaurer une branche</translation>
    </message>
    <message>
        <source>Restore</source>
        <translation>Restaurer</translation>
    </message>
    <message>
        <source>Put {feature} back as it was at revision {rev}.</source>
        <translation>Remettre {feature} dans son état de la révision {rev}.</translation>
    </message>
    <message>
        <source>Restore a feature</source>
        <translation>Restaurer une entité</translation>
    </message>
    <message>
        <source>Select features in a layer of {schema} first.</source>
        <translation>Sélectionnez d’abord des entités dans une couche de {schema}.</translation>
    </message>
    <message>
        <source>Put the {count:selected feature back as it was|# selected features back as they were} at revision {rev}.</source>
        <translation>Remettre {count:l’entité sélectionnée dans son|les # entités sélectionnées dans leur} état de la révision {rev}.</translation>
    </message>
    <message>
        <source>Restore features</source>
        <translation>Restaurer des entités</translation>
    </message>
    <message>
        <source>On branch</source>
        <translation>Sur la branche</translation>
    </message>
    <message>
        <source>Listing branches</source>
        <translation>Lecture des branches</translation>
    </message>
    <message>
        <source>{branch} needed no change.</source>
        <translation>{branch} n’a demandé aucune modification.</translation>
    </message>
    <message>
        <source>Work offline…</source>
        <translation>Travailler hors ligne…</translation>
    </message>
    <message>
        <source>Work online</source>
        <translation>Travailler en ligne</translation>
    </message>
    <message>
        <source>The project works offline, in {name}. Save the project, edit as usual, then commit.</source>
        <translation>Le projet travaille hors ligne, dans {name}. Enregistrez le projet, modifiez comme d’habitude, puis validez.</translation>
    </message>
    <message>
        <source>{name} holds none of the project's layers.</source>
        <translation>{name} ne contient aucune couche du projet.</translation>
    </message>
    <message>
        <source>These layers stay on {name}: {layers}.</source>
        <translation>Ces couches restent sur {name} : {layers}.</translation>
    </message>
    <message>
        <source>The layers show what they did before, whatever {branch} holds.</source>
        <translation>Les couches montrent ce qu’elles montraient avant, quel que soit le contenu de {branch}.</translation>
    </message>
    <message>
        <source>The project works online again.</source>
        <translation>Le projet travaille de nouveau en ligne.</translation>
    </message>
    <message>
        <source>The project works offline in {files}, which cannot be found. Its layers can go back to the server. Edits that were not committed stay in that file.</source>
        <translation>Le projet travaille hors ligne dans {files}, qui est introuvable. Ses couches peuvent revenir au serveur. Les modifications non validées restent dans ce fichier.</translation>
    </message>
    <message>
        <source>{name} has changes that the server lacks, so the layers would no longer show them. Commit them first, or discard them in the Changes tab.</source>
        <translation>{name} a des modifications absentes du serveur ; les couches ne les montreraient plus. Validez-les d’abord, ou abandonnez-les dans l’onglet Modifications.</translation>
    </message>
    <message>
        <source>Commit…</source>
        <translation>Valider…</translation>
    </message>
    <message>
        <source>Imported into {table}: {counts}. Review, then commit.</source>
        <translation>Importé dans {table} : {counts}. Vérifiez, puis validez.</translation>
    </message>
    <message>
        <source>A crew can edit the package in QField, Mergin Maps, ArcGIS or any QGIS. Give them the whole folder.</source>
        <translation>Une équipe peut modifier le paquet dans QField, Mergin Maps, ArcGIS ou tout QGIS. Donnez-lui le dossier entier.</translation>
    </message>
    <message>
        <source>Pack</source>
        <translation>Préparer</translation>
    </message>
    <message>
        <source>Everywhere</source>
        <translation>Partout</translation>
    </message>
    <message>
        <source>Current map extent</source>
        <translation>Emprise actuelle de la carte</translation>
    </message>
    <message>
        <source>Area</source>
        <translation>Zone</translation>
    </message>
    <message>
        <source>Selected polygons</source>
        <translation>Polygones sélectionnés</translation>
    </message>
    <message>
        <source>Bring back</source>
        <translation>Rapatrier</translation>
    </message>
    <message>
        <source>Log in…</source>
        <translation>S’authentifier…</translation>
    </message>
    <message>
        <source>Record table changes</source>
        <translation>Consigner les modifications des tables</translation>
    </message>
    <message>
        <source>Rescue edits…</source>
        <translation>Récupérer les modifications…</translation>
    </message>
    <message>
        <source>Log in to {database}. The password is kept only until QGIS closes.</source>
        <translation>Authentifiez-vous auprès de {database}. Le mot de passe n’est conservé que jusqu’à la fermeture de QGIS.</translation>
    </message>
    <message>
        <source>Log in</source>
        <translation>S’authentifier</translation>
    </message>
    <message>
        <source>User name</source>
        <translation>Nom d’utilisateur</translation>
    </message>
    <message>
        <source>Password</source>
        <translation>Mot de passe</translation>
    </message>
    <message>
        <source>If the server has moved, choose its new connection. It must lead to the same repository.</source>
        <translation>Si le serveur a été déplacé, choisissez sa nouvelle connexion. Elle doit mener au même dépôt.</translation>
    </message>
    <message>
        <source>Change the connection</source>
        <translation>Changer de connexion</translation>
    </message>
    <message>
        <source>Connect</source>
        <translation>Connecter</translation>
    </message>
    <message>
        <source>Connection</source>
        <translation>Connexion</translation>
    </message>
    <message>
        <source>{name} now uses {database}.</source>
        <translation>{name} utilise désormais {database}.</translation>
    </message>
    <message>
        <source>Check out afresh, and carry your pending edits over. {name} stays as it is.</source>
        <translation>Refaire une extraction et y reporter vos modifications en attente. {name} ne change pas.</translation>
    </message>
    <message>
        <source>Rescue edits</source>
        <translation>Récupérer les modifications</translation>
    </message>
    <message>
        <source>Rescue</source>
        <translation>Récupérer</translation>
    </message>
    <message>
        <source>The same, or else trunk</source>
        <translation>La même, à défaut trunk</translation>
    </message>
    <message>
        <source>{count:# edit|# edits} carried over to {name}.</source>
        <translation>{count:# modification reportée|# modifications reportées} dans {name}.</translation>
    </message>
    <message>
        <source>Select them</source>
        <translation>Les sélectionner</translation>
    </message>
    <message>
        <source>Filter the layer to them</source>
        <translation>Filtrer la couche sur ces entités</translation>
    </message>
    <message>
        <source>View them from the server</source>
        <translation>Les voir depuis le serveur</translation>
    </message>
    <message>
        <source>Check them out</source>
        <translation>Les extraire</translation>
    </message>
    <message>
        <source>The new edition is selected. Added: {tables}. Edit it, then commit.</source>
        <translation>La nouvelle édition est sélectionnée. Ajouts : {tables}. Modifiez-la, puis validez.</translation>
    </message>
    <message>
        <source>Copy this feature of {table}, with all that belongs to it, as a new edition beside it.</source>
        <translation>Copier cette entité de {table}, avec tout ce qui lui appartient, en une nouvelle édition à côté d’elle.</translation>
    </message>
    <message>
        <source>New edition</source>
        <translation>Nouvelle édition</translation>
    </message>
    <message>
        <source>Create edition</source>
        <translation>Créer l’édition</translation>
    </message>
    <message>
        <source>{count:# feature|# features} of {table} selected.</source>
        <translation>{count:# entité sélectionnée|# entités sélectionnées} dans {table}.</translation>
    </message>
    <message>
        <source>{table} is filtered. The layer's own Filter dialog clears that.</source>
        <translation>{table} est filtrée. La fenêtre Filtrer de la couche permet de retirer ce filtre.</translation>
    </message>
    <message>
        <source>{table} where {conditions}</source>
        <translation>{table} où {conditions}</translation>
    </message>
    <message>
        <source>Edit the versioned tables as always: each save goes into the history. To work offline or on a branch, check out a working copy.</source>
        <translation>Modifiez les tables versionnées comme toujours : chaque enregistrement entre dans l’historique. Pour travailler hors ligne ou sur une branche, extrayez une copie de travail.</translation>
    </message>
    <message>
        <source>To edit, check out a working copy.</source>
        <translation>Pour modifier les données, extrayez une copie de travail.</translation>
    </message>
    <message>
        <source>"{schema}" was historized by qgis-versioning. Geostrata can take it over, with every revision and branch. Commit that plugin's working copies first: afterwards they can no longer be committed.</source>
        <translation>« {schema} » a été historisé par qgis-versioning. Geostrata peut le reprendre, avec toutes ses révisions et ses branches. Validez d’abord les copies de travail de cette extension : ensuite, ce ne sera plus possible.</translation>
    </message>
    <message>
        <source>Adopt a schema</source>
        <translation>Reprendre un schéma</translation>
    </message>
    <message>
        <source>Adopt</source>
        <translation>Reprendre</translation>
    </message>
    <message>
        <source>{schema} is adopted.</source>
        <translation>{schema} est repris.</translation>
    </message>
    <message>
        <source>{name} is ready. Edit its layers as usual, then commit.</source>
        <translation>{name} est prête. Modifiez ses couches comme d’habitude, puis validez.</translation>
    </message>
    <message>
        <source>Open a working copy</source>
        <translation>Ouvrir une copie de travail</translation>
    </message>
    <message>
        <source>All files</source>
        <translation>Tous les fichiers</translation>
    </message>
    <message>
        <source>Open a repository</source>
        <translation>Ouvrir un dépôt</translation>
    </message>
    <message>
        <source>Open</source>
        <translation>Ouvrir</translation>
    </message>
    <message>
        <source>Now versioned: {tables}.</source>
        <translation>Tables désormais versionnées : {tables}.</translation>
    </message>
    <message>
        <source>{schema} has live tables now.</source>
        <translation>{schema} a maintenant des tables vivantes.</translation>
    </message>
    <message>
        <source>The layers of trunk are back on the tables, and can be edited.</source>
        <translation>Les couches de trunk sont revenues sur les tables et sont modifiables.</translation>
    </message>
    <message>
        <source>Their layers show the latest state, read-only.</source>
        <translation>Leurs couches montrent l’état le plus récent, en lecture seule.</translation>
    </message>
    <message>
        <source>Working copies get them when they update.</source>
        <translation>Les copies de travail les recevront à leur mise à jour.</translation>
    </message>
    <message>
        <source>Each save goes into the history.</source>
        <translation>Chaque enregistrement entre dans l’historique.</translation>
    </message>
    <message>
        <source>Check out…</source>
        <translation>Extraire…</translation>
    </message>
    <message>
        <source>Recording table changes</source>
        <translation>Consignation des modifications des tables</translation>
    </message>
    <message>
        <source>Move old versions to a schema of their own, which keeps the tables small. All history stays readable.</source>
        <translation>Déplacer les anciennes versions dans un schéma à part, pour que les tables restent petites. Tout l’historique reste lisible.</translation>
    </message>
    <message>
        <source>Archive old versions</source>
        <translation>Archiver les anciennes versions</translation>
    </message>
    <message>
        <source>Archive</source>
        <translation>Archiver</translation>
    </message>
    <message>
        <source>Ended before</source>
        <translation>Terminées avant</translation>
    </message>
    <message>
        <source>{count:# version|# versions} archived.</source>
        <translation>{count:# version archivée|# versions archivées}.</translation>
    </message>
    <message>
        <source>The history of {schema} needs attention.</source>
        <translation>L’historique de {schema} demande votre attention.</translation>
    </message>
    <message>
        <source>{schema} is damaged.</source>
        <translation>{schema} est endommagé.</translation>
    </message>
    <message>
        <source>{schema} is sound.</source>
        <translation>{schema} est intact.</translation>
    </message>
    <message>
        <source>Verifying {schema}</source>
        <translation>Contrôle de {schema}</translation>
    </message>
    <message>
        <source>Its owner can upgrade {schema}, which protects its history better.</source>
        <translation>Son propriétaire peut mettre {schema} à niveau, ce qui protège mieux son historique.</translation>
    </message>
    <message>
        <source>Upgrade and repair…</source>
        <translation>Mettre à niveau et réparer…</translation>
    </message>
    <message>
        <source>Bring {schema} to today's format, and repair its guards and privileges? No feature changes. Afterwards, everyone who uses it needs this version of Geostrata or a later one.</source>
        <translation>Mettre {schema} au format actuel et réparer ses protections et ses privilèges ? Aucune entité ne change. Ensuite, tous ceux qui l’utilisent auront besoin de cette version de Geostrata ou d’une plus récente.</translation>
    </message>
    <message>
        <source>What was amiss before:</source>
        <translation>Ce qui n’allait pas auparavant :</translation>
    </message>
    <message>
        <source>{schema} is up to date.</source>
        <translation>{schema} est à jour.</translation>
    </message>
    <message>
        <source>Upgrade and repair</source>
        <translation>Mettre à niveau et réparer</translation>
    </message>
    <message>
        <source>Upgrade</source>
        <translation>Mettre à niveau</translation>
    </message>
    <message>
        <source>Stop versioning {schema}? Its tables become plain ones that hold one branch. Edits that wait in working copies can then no longer be committed.</source>
        <translation>Cesser de versionner {schema} ? Ses tables redeviendront des tables ordinaires, contenant une seule branche. Les modifications en attente dans les copies de travail ne pourront plus être validées.</translation>
    </message>
    <message>
        <source>Stop versioning {schema}? Its tables stay as they are, unless you keep the data of another branch than trunk. Edits that wait in working copies can then no longer be committed.</source>
        <translation>Cesser de versionner {schema} ? Ses tables restent telles quelles, sauf si vous gardez les données d’une autre branche que trunk. Les modifications en attente dans des copies de travail ne pourront plus être validées.</translation>
    </message>
    <message>
        <source>Unhistorize</source>
        <translation>Déshistoriser</translation>
    </message>
    <message>
        <source>Keep the data of</source>
        <translation>Conserver les données de</translation>
    </message>
    <message>
        <source>Keep the history in a schema beside it</source>
        <translation>Conserver l’historique dans un schéma à part</translation>
    </message>
    <message>
        <source>The history is in "{schema}".</source>
        <translation>L’historique se trouve dans « {schema} ».</translation>
    </message>
    <message>
        <source>{schema} is no longer versioned.</source>
        <translation>{schema} n’est plus versionné.</translation>
    </message>
    <message>
        <source>{schema} has plain tables again.</source>
        <translation>{schema} a de nouveau des tables ordinaires.</translation>
    </message>
    <message>
        <source>The tables have not changed.</source>
        <translation>Les tables n’ont pas changé.</translation>
    </message>
    <message>
        <source>Recorded: {what}</source>
        <translation>Consigné : {what}</translation>
    </message>
    <message>
        <source>Only the selected features</source>
        <translation>Seulement les entités sélectionnées</translation>
    </message>
    <message>
        <source>Whatever these features link to comes along.</source>
        <translation>Tout ce à quoi ces entités sont liées les accompagne.</translation>
    </message>
    <message>
        <source>All features</source>
        <translation>Toutes les entités</translation>
    </message>
    <message>
        <source>Tick at least one table.</source>
        <translation>Cochez au moins une table.</translation>
    </message>
    <message>
        <source>Check out a working copy</source>
        <translation>Extraire une copie de travail</translation>
    </message>
    <message>
        <source>The latest; or a number, release or date</source>
        <translation>La dernière ; ou un numéro, une publication, une date</translation>
    </message>
    <message>
        <source>Only a part of the data</source>
        <translation>Seulement une partie des données</translation>
    </message>
    <message>
        <source>A working copy is your own file to edit, with or without the server.</source>
        <translation>Une copie de travail est votre propre fichier, à modifier avec ou sans le serveur.</translation>
    </message>
    <message>
        <source>These come along read-only:</source>
        <translation>Sont incluses en lecture seule :</translation>
    </message>
    <message>
        <source>Choose where to save the working copy.</source>
        <translation>Choisissez où enregistrer la copie de travail.</translation>
    </message>
    <message>
        <source>Finding the revision</source>
        <translation>Recherche de la révision</translation>
    </message>
    <message>
        <source>A change applies to all branches. Working copies take it when they update.</source>
        <translation>Une modification s’applique à toutes les branches. Les copies de travail la recevront à leur mise à jour.</translation>
    </message>
    <message>
        <source>Columns of {schema}</source>
        <translation>Colonnes de {schema}</translation>
    </message>
    <message>
        <source>Required</source>
        <translation>Obligatoire</translation>
    </message>
    <message>
        <source>yes</source>
        <translation>oui</translation>
    </message>
    <message>
        <source>Default</source>
        <translation>Valeur par défaut</translation>
    </message>
    <message>
        <source>Add…</source>
        <translation>Ajouter…</translation>
    </message>
    <message>
        <source>Rename…</source>
        <translation>Renommer…</translation>
    </message>
    <message>
        <source>Link…</source>
        <translation>Lier…</translation>
    </message>
    <message>
        <source>Drop…</source>
        <translation>Supprimer…</translation>
    </message>
    <message>
        <source>The features of {table} get the default, or stay empty.</source>
        <translation>Les entités de {table} reçoivent la valeur par défaut, ou restent sans valeur.</translation>
    </message>
    <message>
        <source>Add a column</source>
        <translation>Ajouter une colonne</translation>
    </message>
    <message>
        <source>Add column</source>
        <translation>Ajouter la colonne</translation>
    </message>
    <message>
        <source>A value is required</source>
        <translation>Une valeur est obligatoire</translation>
    </message>
    <message>
        <source>Earlier revisions keep the name {column}.</source>
        <translation>Les révisions antérieures gardent le nom {column}.</translation>
    </message>
    <message>
        <source>Rename a column</source>
        <translation>Renommer une colonne</translation>
    </message>
    <message>
        <source>Each value of {column} must be a key of the other table, on all branches.</source>
        <translation>Chaque valeur de {column} doit être une clé de l’autre table, sur toutes les branches.</translation>
    </message>
    <message>
        <source>Link a column</source>
        <translation>Lier une colonne</translation>
    </message>
    <message>
        <source>Add link</source>
        <translation>Ajouter le lien</translation>
    </message>
    <message>
        <source>Links to</source>
        <translation>Liée à</translation>
    </message>
    <message>
        <source>Refuse</source>
        <translation>Refuser</translation>
    </message>
    <message>
        <source>Delete this too</source>
        <translation>Supprimer aussi cette entité</translation>
    </message>
    <message>
        <source>Empty the field</source>
        <translation>Vider le champ</translation>
    </message>
    <message>
        <source>On deleting that</source>
        <translation>Si la cible est supprimée</translation>
    </message>
    <message>
        <source>Drop {column} from {table} on all branches? Earlier revisions keep its values.</source>
        <translation>Supprimer {column} de {table} sur toutes les branches ? Les révisions antérieures gardent ses valeurs.</translation>
    </message>
    <message>
        <source>Drop a column</source>
        <translation>Supprimer une colonne</translation>
    </message>
    <message>
        <source>Drop</source>
        <translation>Supprimer</translation>
    </message>
    <message>
        <source>Commit to {branch}</source>
        <translation>Valider sur {branch}</translation>
    </message>
    <message>
        <source>What did you change, and why? {keys} commits.</source>
        <translation>Qu’avez-vous modifié, et pourquoi ? {keys} valide.</translation>
    </message>
    <message>
        <source>{count} of {total:# change|# changes} {count:is|are} ticked. Changes that they depend on are committed too.</source>
        <translation>{count:# modification cochée|# modifications cochées} sur {total}. Celles dont elles dépendent sont validées aussi.</translation>
    </message>
    <message>
        <source>Update and commit</source>
        <translation>Mettre à jour et valider</translation>
    </message>
    <message>
        <source>{branch} has {count:# new revision. It is|# new revisions. They are} brought in first, and your edits are kept.</source>
        <translation>{branch} a {count:# nouvelle révision. Elle est d’abord intégrée|# nouvelles révisions. Elles sont d’abord intégrées}, et vos modifications sont conservées.</translation>
    </message>
    <message>
        <source>Conflicts in {name}</source>
        <translation>Conflits dans {name}</translation>
    </message>
    <message>
        <source>Feature</source>
        <translation>Entité</translation>
    </message>
    <message>
        <source>Keep mine</source>
        <translation>Garder ma version</translation>
    </message>
    <message>
        <source>Keep theirs</source>
        <translation>Garder leur version</translation>
    </message>
    <message>
        <source>Combine shapes</source>
        <translation>Combiner les géométries</translation>
    </message>
    <message>
        <source>Repair</source>
        <translation>Réparer</translation>
    </message>
    <message>
        <source>Use the result</source>
        <translation>Utiliser le résultat</translation>
    </message>
    <message>
        <source>Undo</source>
        <translation>Annuler le choix</translation>
    </message>
    <message>
        <source>Resolve many</source>
        <translation>Résoudre en lot</translation>
    </message>
    <message>
        <source>Previous</source>
        <translation>Précédent</translation>
    </message>
    <message>
        <source>Next</source>
        <translation>Suivant</translation>
    </message>
    <message>
        <source>Show on map</source>
        <translation>Afficher sur la carte</translation>
    </message>
    <message>
        <source>Reading the conflicts</source>
        <translation>Lecture des conflits</translation>
    </message>
    <message>
        <source>{count:# conflict|# conflicts} left</source>
        <translation>{count:# conflit restant|# conflits restants}</translation>
    </message>
    <message>
        <source>All conflicts are resolved.</source>
        <translation>Tous les conflits sont résolus.</translation>
    </message>
    <message>
        <source>{keep} for the {count} selected</source>
        <translation>{keep} pour les {count} sélectionnés</translation>
    </message>
    <message>
        <source>{keep} for all</source>
        <translation>{keep} pour tous</translation>
    </message>
    <message>
        <source>Repair all that can be</source>
        <translation>Réparer tout ce qui peut l'être</translation>
    </message>
    <message>
        <source>This can delete</source>
        <translation>Cela peut supprimer</translation>
    </message>
    <message>
        <source>Find it out</source>
        <translation>Détecter</translation>
    </message>
    <message>
        <source>The file's own, or else the table's</source>
        <translation>Celui du fichier, sinon celui de la table</translation>
    </message>
    <message>
        <source>Point</source>
        <translation>Point</translation>
    </message>
    <message>
        <source>Comma</source>
        <translation>Virgule</translation>
    </message>
    <message>
        <source>Day first</source>
        <translation>Jour d’abord</translation>
    </message>
    <message>
        <source>Month first</source>
        <translation>Mois d’abord</translation>
    </message>
    <message>
        <source>SRID</source>
        <translation>SRID</translation>
    </message>
    <message>
        <source>Encoding</source>
        <translation>Encodage</translation>
    </message>
    <message>
        <source>Decimal mark</source>
        <translation>Séparateur décimal</translation>
    </message>
    <message>
        <source>Dates</source>
        <translation>Dates</translation>
    </message>
    <message>
        <source>An SRID is a number such as 4326.</source>
        <translation>Un SRID est un nombre tel que 4326.</translation>
    </message>
    <message>
        <source>Preview</source>
        <translation>Aperçu</translation>
    </message>
    <message>
        <source>A file</source>
        <translation>Un fichier</translation>
    </message>
    <message>
        <source>The primary key, or else equal shapes</source>
        <translation>La clé primaire, sinon les géométries égales</translation>
    </message>
    <message>
        <source>Put commas between several columns.</source>
        <translation>Séparez plusieurs colonnes par des virgules.</translation>
    </message>
    <message>
        <source>Say how the file is written</source>
        <translation>Préciser comment le fichier est écrit</translation>
    </message>
    <message>
        <source>Row</source>
        <translation>Ligne</translation>
    </message>
    <message>
        <source>Problem</source>
        <translation>Problème</translation>
    </message>
    <message>
        <source>File</source>
        <translation>Fichier</translation>
    </message>
    <message>
        <source>Or from</source>
        <translation>Ou depuis</translation>
    </message>
    <message>
        <source>Layer</source>
        <translation>Couche</translation>
    </message>
    <message>
        <source>Only real differences become edits. You review and commit them as usual.</source>
        <translation>Seules les vraies différences deviennent des modifications. Vous les vérifiez et les validez comme d’habitude.</translation>
    </message>
    <message>
        <source>{layer} is no longer in the project.</source>
        <translation>{layer} n’est plus dans le projet.</translation>
    </message>
    <message>
        <source>Import</source>
        <translation>Importer</translation>
    </message>
    <message>
        <source>(ignored)</source>
        <translation>(ignoré)</translation>
    </message>
    <message>
        <source>A revision number, branch, release or date</source>
        <translation>Numéro de révision, branche, publication ou date</translation>
    </message>
    <message>
        <source>Your name, as the history will show it</source>
        <translation>Votre nom, tel que l’historique l’affichera</translation>
    </message>
    <message>
        <source>GeoPackage</source>
        <translation>GeoPackage</translation>
    </message>
    <message>
        <source>Feature history</source>
        <translation>Historique de l’entité</translation>
    </message>
    <message>
        <source>Date</source>
        <translation>Date</translation>
    </message>
    <message>
        <source>Field</source>
        <translation>Champ</translation>
    </message>
    <message>
        <source>Old</source>
        <translation>Ancien</translation>
    </message>
    <message>
        <source>New</source>
        <translation>Nouveau</translation>
    </message>
    <message>
        <source>Restore this version…</source>
        <translation>Restaurer cette version…</translation>
    </message>
    <message>
        <source>Reading the history</source>
        <translation>Lecture de l’historique</translation>
    </message>
    <message>
        <source>This feature is new. Its history begins when you commit it.</source>
        <translation>Cette entité est nouvelle. Son historique commencera quand vous la validerez.</translation>
    </message>
    <message>
        <source>Historize</source>
        <translation>Historiser</translation>
    </message>
    <message>
        <source>From now on, the database will keep every version of these tables.</source>
        <translation>Désormais, la base de données conservera toutes les versions de ces tables.</translation>
    </message>
    <message>
        <source>Way</source>
        <translation>Mode</translation>
    </message>
    <message>
        <source>Tables</source>
        <translation>Tables</translation>
    </message>
    <message>
        <source>Untick a table whose link is only one-to-one.</source>
        <translation>Décochez une table dont le lien n’est qu’une relation un-à-un.</translation>
    </message>
    <message>
        <source>Subtypes</source>
        <translation>Sous-types</translation>
    </message>
    <message>
        <source>This database has no tables that are not versioned yet.</source>
        <translation>Cette base de données n’a aucune table qui reste à versionner.</translation>
    </message>
    <message>
        <source>Adopt…</source>
        <translation>Reprendre…</translation>
    </message>
    <message>
        <source>Save or cancel your edits of {layers} first.</source>
        <translation>Enregistrez ou annulez d’abord vos modifications de {layers}.</translation>
    </message>
    <message>
        <source>Looking at the tables</source>
        <translation>Examen des tables</translation>
    </message>
    <message>
        <source>Convert</source>
        <translation>Convertir</translation>
    </message>
    <message>
        <source>This schema is historized in place. To convert it, choose "Live tables".</source>
        <translation>Ce schéma est historisé sur place. Pour le convertir, choisissez « Tables vivantes ».</translation>
    </message>
    <message>
        <source>What is in the way</source>
        <translation>Ce qui fait obstacle</translation>
    </message>
    <message>
        <source>What will change</source>
        <translation>Ce qui va changer</translation>
    </message>
    <message>
        <source>{table} is a kind of {parent}</source>
        <translation>{table} est une sorte de {parent}</translation>
    </message>
    <message>
        <source>Live tables</source>
        <translation>Tables vivantes</translation>
    </message>
    <message>
        <source>In place</source>
        <translation>Sur place</translation>
    </message>
    <message>
        <source>The tables stay as they are, and every edit from any program is recorded beside them.</source>
        <translation>Les tables restent telles quelles, et toute modification, de tout programme, est consignée à côté.</translation>
    </message>
    <message>
        <source>The tables hold every version themselves, and are edited only through working copies.</source>
        <translation>Les tables contiennent elles-mêmes toutes les versions et ne se modifient que par des copies de travail.</translation>
    </message>
    <message>
        <source>This can be undone at any time, with "Unhistorize…" under "Manage the repository".</source>
        <translation>C’est réversible à tout moment, avec « Déshistoriser… » sous « Gérer le dépôt ».</translation>
    </message>
    <message>
        <source>History columns are added to {tables}. No feature changes.</source>
        <translation>Des colonnes d’historique sont ajoutées à {tables}. Aucune entité ne change.</translation>
    </message>
    <message>
        <source>The tables can then be edited only through a working copy. Other programs read them through views.</source>
        <translation>Les tables ne seront ensuite modifiables que par une copie de travail. Les autres programmes les liront par des vues.</translation>
    </message>
    <message>
        <source>The versioned tables lose their history columns, and hold the latest state of trunk.</source>
        <translation>Les tables versionnées perdent leurs colonnes d’historique et contiennent le dernier état de trunk.</translation>
    </message>
    <message>
        <source>Every revision, branch and permission is kept, and working copies go on. There is no way back.</source>
        <translation>Révisions, branches et droits sont tous conservés, et les copies de travail continuent de fonctionner. Aucun retour n’est possible.</translation>
    </message>
    <message>
        <source>Triggers that record edits are added to {tables}. No column or feature changes.</source>
        <translation>Des déclencheurs qui consignent les modifications sont ajoutés à {tables}. Aucune colonne ni entité ne change.</translation>
    </message>
    <message>
        <source>The history is kept in the schema "{schema}".</source>
        <translation>L’historique est tenu dans le schéma « {schema} ».</translation>
    </message>
    <message>
        <source>QGIS and other programs edit the tables directly. Each transaction becomes a revision on trunk.</source>
        <translation>QGIS et les autres programmes modifient directement les tables. Chaque transaction devient une révision de trunk.</translation>
    </message>
    <message>
        <source>Work offline</source>
        <translation>Travailler hors ligne</translation>
    </message>
    <message>
        <source>The project's layers switch to a working copy, with their forms and relations, until you go online.</source>
        <translation>Les couches du projet passent à une copie de travail, avec leurs formulaires et relations, jusqu’à votre retour en ligne.</translation>
    </message>
    <message>
        <source>This file exists. It is updated, and keeps the part of the data it has.</source>
        <translation>Ce fichier existe. Il est mis à jour et garde sa partie des données.</translation>
    </message>
    <message>
        <source>The project has no layer on these versioned tables. Add some, or check out a new group of layers.</source>
        <translation>Le projet n’a aucune couche sur ces tables versionnées. Ajoutez-en, ou extrayez un nouveau groupe de couches.</translation>
    </message>
    <message>
        <source>{name} is a copy of another repository. Choose a new file.</source>
        <translation>{name} est une copie d’un autre dépôt. Choisissez un nouveau fichier.</translation>
    </message>
    <message>
        <source>Another revision or another part of the data needs a new file.</source>
        <translation>Une autre révision ou une autre partie des données demande un nouveau fichier.</translation>
    </message>
    <message>
        <source>Permissions of {schema}</source>
        <translation>Droits sur {schema}</translation>
    </message>
    <message>
        <source>Save</source>
        <translation>Enregistrer</translation>
    </message>
    <message>
        <source>The server enforces these. The owner of the tables may always do everything.</source>
        <translation>Le serveur les fait respecter. Le propriétaire des tables a toujours tous les droits.</translation>
    </message>
    <message>
        <source>Who may edit the live tables directly depends on their own privileges.</source>
        <translation>Le droit de modifier directement les tables vivantes dépend de leurs propres privilèges.</translation>
    </message>
    <message>
        <source>Reading the permissions</source>
        <translation>Lecture des droits</translation>
    </message>
    <message>
        <source>The permissions are saved.</source>
        <translation>Les droits sont enregistrés.</translation>
    </message>
    <message>
        <source>Role</source>
        <translation>Rôle</translation>
    </message>
    <message>
        <source>Read</source>
        <translation>Lire</translation>
    </message>
    <message>
        <source>Changes</source>
        <translation>Modifications</translation>
    </message>
    <message>
        <source>Preparing the preview</source>
        <translation>Préparation de l’aperçu</translation>
    </message>
    <message>
        <source>Coming in</source>
        <translation>Entrant</translation>
    </message>
    <message>
        <source>Conflict</source>
        <translation>Conflit</translation>
    </message>
    <message>
        <source>Changes ({count})</source>
        <translation>Modifications ({count})</translation>
    </message>
    <message>
        <source>Conflicts ({count})</source>
        <translation>Conflits ({count})</translation>
    </message>
    <message>
        <source>Review conflicts</source>
        <translation>Examiner les conflits</translation>
    </message>
    <message>
        <source>The conflicts open in a small working copy. Nothing changes on the server until you commit it.</source>
        <translation>Les conflits s’ouvrent dans une petite copie de travail. Rien ne change sur le serveur tant que vous ne la validez pas.</translation>
    </message>
    <message>
        <source>Preview: what will change on {branch}</source>
        <translation>Aperçu : ce qui changera sur {branch}</translation>
    </message>
    <message>
        <source>Preview: no feature will change on {branch}</source>
        <translation>Aperçu : aucune entité ne changera sur {branch}</translation>
    </message>
    <message>
        <source>Value</source>
        <translation>Valeur</translation>
    </message>
    <message>
        <source>Conditions on one link must hold for the same related feature.</source>
        <translation>Les conditions portant sur un même lien doivent être remplies par la même entité liée.</translation>
    </message>
    <message>
        <source>Find by related features</source>
        <translation>Rechercher par entités liées</translation>
    </message>
    <message>
        <source>Find</source>
        <translation>Rechercher</translation>
    </message>
    <message>
        <source>Where</source>
        <translation>Où</translation>
    </message>
    <message>
        <source>Add a condition</source>
        <translation>Ajouter une condition</translation>
    </message>
    <message>
        <source>Then</source>
        <translation>Puis</translation>
    </message>
    <message>
        <source>Choose a field first.</source>
        <translation>Choisissez d’abord un champ.</translation>
    </message>
    <message>
        <source>Spatial rules</source>
        <translation>Règles spatiales</translation>
    </message>
    <message>
        <source>Rule</source>
        <translation>Règle</translation>
    </message>
    <message>
        <source>Tolerance</source>
        <translation>Tolérance</translation>
    </message>
    <message>
        <source>Add</source>
        <translation>Ajouter</translation>
    </message>
    <message>
        <source>Remove</source>
        <translation>Retirer</translation>
    </message>
    <message>
        <source>Tolerance, in degrees</source>
        <translation>Tolérance, en degrés</translation>
    </message>
    <message>
        <source>Choose a rule</source>
        <translation>Choisir une règle</translation>
    </message>
    <message>
        <source>Shapes are valid</source>
        <translation>Les géométries sont valides</translation>
    </message>
    <message>
        <source>Features do not overlap</source>
        <translation>Les entités ne se chevauchent pas</translation>
    </message>
    <message>
        <source>Each lies within a feature of {other}</source>
        <translation>Chacune est à l'intérieur d'une entité de {other}</translation>
    </message>
    <message>
        <source>Lines end on {other}</source>
        <translation>Les lignes aboutissent à {other}</translation>
    </message>
    <message>
        <source>There are unsaved edits in {layers}. They must be saved to the working copy first.</source>
        <translation>Il y a des modifications non enregistrées dans {layers}. Il faut d’abord les enregistrer dans la copie de travail.</translation>
    </message>
    <message>
        <source>Unsaved edits</source>
        <translation>Modifications non enregistrées</translation>
    </message>
    <message>
        <source>Save and continue</source>
        <translation>Enregistrer et continuer</translation>
    </message>
    <message>
        <source>QGIS has no PostgreSQL connection yet. Add one, then open this dialog again.</source>
        <translation>QGIS n’a pas encore de connexion PostgreSQL. Ajoutez-en une, puis rouvrez cette fenêtre.</translation>
    </message>
    <message>
        <source>Add a connection…</source>
        <translation>Ajouter une connexion…</translation>
    </message>
    <message>
        <source>Connecting…</source>
        <translation>Connexion…</translation>
    </message>
    <message>
        <source>Listing schemas</source>
        <translation>Lecture des schémas</translation>
    </message>
    <message>
        <source>This database has no repository yet. Historize one of its schemas first.</source>
        <translation>Cette base de données n’a pas encore de dépôt. Historisez d’abord l’un de ses schémas.</translation>
    </message>
    <message>
        <source>Reading the tables</source>
        <translation>Lecture des tables</translation>
    </message>
    <message>
        <source>These apply to all branches. Working copies take them when they update.</source>
        <translation>Ces paramètres s’appliquent à toutes les branches. Les copies de travail les recevront à leur mise à jour.</translation>
    </message>
    <message>
        <source>Table settings</source>
        <translation>Paramètres de la table</translation>
    </message>
    <message>
        <source>Committed editions are read-only</source>
        <translation>Les éditions validées sont en lecture seule</translation>
    </message>
    <message>
        <source>It is kept filled with the name of each feature's subtype.</source>
        <translation>Elle contient toujours le nom du sous-type de chaque entité.</translation>
    </message>
    <message>
        <source>A new edition keeps the rest of the key, and takes the next number here.</source>
        <translation>Une nouvelle édition garde le reste de la clé et prend ici le numéro suivant.</translation>
    </message>
    <message>
        <source>In a new edition</source>
        <translation>Dans une nouvelle édition</translation>
    </message>
    <message>
        <source>Type column</source>
        <translation>Colonne de type</translation>
    </message>
    <message>
        <source>Version column</source>
        <translation>Colonne de version</translation>
    </message>
    <message>
        <source>Related fields</source>
        <translation>Champs liés</translation>
    </message>
    <message>
        <source>They tell when a feature was last edited, or by whom, and never conflict.</source>
        <translation>Elles disent quand ou par qui une entité a été modifiée en dernier, et ne sont jamais en conflit.</translation>
    </message>
    <message>
        <source>Stamps</source>
        <translation>Estampilles</translation>
    </message>
    <message>
        <source>It is a kind of {parent}</source>
        <translation>C’est une sorte de {parent}</translation>
    </message>
    <message>
        <source>As usual</source>
        <translation>Comme d’habitude</translation>
    </message>
    <message>
        <source>Clone</source>
        <translation>Cloner</translation>
    </message>
    <message>
        <source>Share</source>
        <translation>Partager</translation>
    </message>
    <message>
        <source>Skip</source>
        <translation>Ignorer</translation>
    </message>
    <message>
        <source>As usual, a new edition clones what links to the feature, and shares what it links to.</source>
        <translation>D’ordinaire, une nouvelle édition clone ce qui pointe vers l’entité, et partage ce vers quoi elle pointe.</translation>
    </message>
    <message>
        <source>Link to {target}</source>
        <translation>Lien vers {target}</translation>
    </message>
    <message>
        <source>None</source>
        <translation>Aucune</translation>
    </message>
    <message>
        <source>Problems to correct</source>
        <translation>Problèmes à corriger</translation>
    </message>
    <message>
        <source>Click a problem to go to its feature. Double-click or press Enter to correct it.</source>
        <translation>Cliquez sur un problème pour aller à son entité. Double-cliquez ou appuyez sur Entrée pour la corriger.</translation>
    </message>
    <message>
        <source>This feature is deleted, or in none of the loaded layers.</source>
        <translation>Cette entité est supprimée, ou n’est dans aucune des couches chargées.</translation>
    </message>
    <message>
        <source>The layer is ready for editing. Change the shape where the map is marked red.</source>
        <translation>La couche est prête à être modifiée. Changez la géométrie là où la carte est marquée en rouge.</translation>
    </message>
    <message>
        <source>There is no versioned feature here.</source>
        <translation>Il n’y a pas d’entité versionnée ici.</translation>
    </message>
    <message>
        <source>Make a working copy to edit</source>
        <translation>Créer une copie de travail à modifier</translation>
    </message>
    <message>
        <source>Bring in what others committed</source>
        <translation>Intégrer ce que d’autres ont validé</translation>
    </message>
    <message>
        <source>Send your changes to the server</source>
        <translation>Envoyer vos modifications au serveur</translation>
    </message>
    <message>
        <source>Click a feature to see its versions</source>
        <translation>Cliquez sur une entité pour voir ses versions</translation>
    </message>
    <message>
        <source>Manage the repository</source>
        <translation>Gérer le dépôt</translation>
    </message>
    <message>
        <source>History of the selected feature…</source>
        <translation>Historique de l’entité sélectionnée…</translation>
    </message>
    <message>
        <source>Check my changes</source>
        <translation>Vérifier mes modifications</translation>
    </message>
    <message>
        <source>Import a delivery…</source>
        <translation>Importer une livraison…</translation>
    </message>
    <message>
        <source>New edition of the selected feature…</source>
        <translation>Nouvelle édition de l’entité sélectionnée…</translation>
    </message>
    <message>
        <source>Find by related features…</source>
        <translation>Rechercher par entités liées…</translation>
    </message>
    <message>
        <source>Columns…</source>
        <translation>Colonnes…</translation>
    </message>
    <message>
        <source>Table settings…</source>
        <translation>Paramètres de la table…</translation>
    </message>
    <message>
        <source>Select one feature first.</source>
        <translation>Sélectionnez d’abord une seule entité.</translation>
    </message>
    <message>
        <source>Feature history…</source>
        <translation>Historique de l’entité…</translation>
    </message>
    <message>
        <source>New edition…</source>
        <translation>Nouvelle édition…</translation>
    </message>
    <message>
        <source>Historize…</source>
        <translation>Historiser…</translation>
    </message>
    <message>
        <source>Open a working copy…</source>
        <translation>Ouvrir une copie de travail…</translation>
    </message>
    <message>
        <source>Open a repository…</source>
        <translation>Ouvrir un dépôt…</translation>
    </message>
    <message>
        <source>View a revision…</source>
        <translation>Voir une révision…</translation>
    </message>
    <message>
        <source>Compare revisions…</source>
        <translation>Comparer des révisions…</translation>
    </message>
    <message>
        <source>New branch…</source>
        <translation>Nouvelle branche…</translation>
    </message>
    <message>
        <source>Merge branches…</source>
        <translation>Fusionner des branches…</translation>
    </message>
    <message>
        <source>New release…</source>
        <translation>Nouvelle publication…</translation>
    </message>
    <message>
        <source>Pack for the field…</source>
        <translation>Préparer pour le terrain…</translation>
    </message>
    <message>
        <source>Bring back from the field…</source>
        <translation>Rapatrier du terrain…</translation>
    </message>
    <message>
        <source>Change the connection…</source>
        <translation>Changer de connexion…</translation>
    </message>
    <message>
        <source>Help</source>
        <translation>Aide</translation>
    </message>
    <message>
        <source>Convert to live tables…</source>
        <translation>Convertir en tables vivantes…</translation>
    </message>
    <message>
        <source>Add tables…</source>
        <translation>Ajouter des tables…</translation>
    </message>
    <message>
        <source>Permissions…</source>
        <translation>Droits…</translation>
    </message>
    <message>
        <source>Archive old versions…</source>
        <translation>Archiver les anciennes versions…</translation>
    </message>
    <message>
        <source>Verify</source>
        <translation>Contrôler l’intégrité</translation>
    </message>
    <message>
        <source>Unhistorize…</source>
        <translation>Déshistoriser…</translation>
    </message>
    <message>
        <source>View on the map</source>
        <translation>Voir sur la carte</translation>
    </message>
    <message>
        <source>Show its changes</source>
        <translation>Afficher ses modifications</translation>
    </message>
    <message>
        <source>Compare with…</source>
        <translation>Comparer avec…</translation>
    </message>
    <message>
        <source>New branch from here…</source>
        <translation>Nouvelle branche à partir d’ici…</translation>
    </message>
    <message>
        <source>Revert this revision…</source>
        <translation>Annuler cette révision…</translation>
    </message>
    <message>
        <source>Restore the branch to here…</source>
        <translation>Restaurer la branche à cet état…</translation>
    </message>
    <message>
        <source>Restore the selected features to here…</source>
        <translation>Restaurer les entités sélectionnées à cet état…</translation>
    </message>
    <message>
        <source>Export…</source>
        <translation>Exporter…</translation>
    </message>
    <message>
        <source>Export its changes…</source>
        <translation>Exporter ses modifications…</translation>
    </message>
    <message>
        <source>Switch my working copy to it</source>
        <translation>Passer ma copie de travail à cette branche</translation>
    </message>
    <message>
        <source>Merge into…</source>
        <translation>Fusionner dans…</translation>
    </message>
    <message>
        <source>Lock against all edits</source>
        <translation>Verrouiller contre toute modification</translation>
    </message>
    <message>
        <source>Lock against commits</source>
        <translation>Verrouiller contre les validations</translation>
    </message>
    <message>
        <source>Unlock</source>
        <translation>Déverrouiller</translation>
    </message>
    <message>
        <source>Delete…</source>
        <translation>Supprimer…</translation>
    </message>
    <message>
        <source>Compare {old} with {new}</source>
        <translation>Comparer {old} avec {new}</translation>
    </message>
    <message>
        <source>Export the changes…</source>
        <translation>Exporter les modifications…</translation>
    </message>
    <message>
        <source>{feature} (conflict)</source>
        <translation>{feature} (conflit)</translation>
    </message>
    <message>
        <source>Revision {rev} on {branch}, by {author} (database role {role}), {date}</source>
        <translation>Révision {rev} sur {branch}, par {author} (rôle de base de données {role}), {date}</translation>
    </message>
    <message>
        <source>the other side</source>
        <translation>l’autre côté</translation>
    </message>
    <message>
        <source>Mine</source>
        <translation>Ma version</translation>
    </message>
    <message>
        <source>Theirs</source>
        <translation>Leur version</translation>
    </message>
    <message>
        <source>Keep {side}</source>
        <translation>Garder {side}</translation>
    </message>
    <message>
        <source>It is deleted in {one}, and kept in {other}.</source>
        <translation>Elle est supprimée dans {one}, et conservée dans {other}.</translation>
    </message>
    <message>
        <source>Keep one side, or click the values that you want. You can also type a result.</source>
        <translation>Gardez un côté, ou cliquez sur les valeurs voulues. Vous pouvez aussi saisir un résultat.</translation>
    </message>
    <message>
        <source>The map shows the result in green.</source>
        <translation>La carte montre le résultat en vert.</translation>
    </message>
    <message>
        <source>You are bringing {source} into {target}.</source>
        <translation>Vous intégrez {source} dans {target}.</translation>
    </message>
    <message>
        <source>Base</source>
        <translation>Origine</translation>
    </message>
    <message>
        <source>Result</source>
        <translation>Résultat</translation>
    </message>
    <message>
        <source>not committed</source>
        <translation>non validée</translation>
    </message>
    <message>
        <source>deleted</source>
        <translation>supprimée</translation>
    </message>
    <message>
        <source>Pick or type</source>
        <translation>Choisir ou saisir</translation>
    </message>
    <message>
        <source>combined</source>
        <translation>combinée</translation>
    </message>
    <message>
        <source>you are here</source>
        <translation>vous êtes ici</translation>
    </message>
    <message>
        <source>locked</source>
        <translation>verrouillée</translation>
    </message>
    <message>
        <source>With this one</source>
        <translation>Actions</translation>
    </message>
    <message>
        <source>No changes yet. Edit the layers and save them, as you always do.</source>
        <translation>Pas encore de modifications. Modifiez les couches et enregistrez-les, comme d’habitude.</translation>
    </message>
    <message>
        <source>Discard…</source>
        <translation>Abandonner…</translation>
    </message>
    <message>
        <source>Put the ticked features back as they were</source>
        <translation>Remettre les entités cochées dans leur état d’avant</translation>
    </message>
    <message>
        <source>Edits in {layers} are listed once they are saved.</source>
        <translation>Les modifications de {layers} seront listées une fois enregistrées.</translation>
    </message>
    <message>
        <source>Resolve the conflicts first</source>
        <translation>Résolvez d’abord les conflits</translation>
    </message>
    <message>
        <source>Send the ticked changes to the server</source>
        <translation>Envoyer au serveur les modifications cochées</translation>
    </message>
    <message>
        <source>Search</source>
        <translation>Rechercher</translation>
    </message>
    <message>
        <source>Only in the map's extent</source>
        <translation>Seulement dans l’emprise de la carte</translation>
    </message>
    <message>
        <source>Since</source>
        <translation>Depuis</translation>
    </message>
    <message>
        <source>Until</source>
        <translation>Jusqu’au</translation>
    </message>
    <message>
        <source>2030-12-31, or yesterday</source>
        <translation>2030-12-31, ou yesterday (hier)</translation>
    </message>
    <message>
        <source>All branches</source>
        <translation>Toutes les branches</translation>
    </message>
    <message>
        <source>All tables</source>
        <translation>Toutes les tables</translation>
    </message>
    <message>
        <source>Nothing versioned is open</source>
        <translation>Rien de versionné n’est ouvert</translation>
    </message>
    <message>
        <source>{schema} in {database}</source>
        <translation>{schema} dans {database}</translation>
    </message>
    <message>
        <source>partial</source>
        <translation>partielle</translation>
    </message>
    <message>
        <source>up to date</source>
        <translation>à jour</translation>
    </message>
    <message>
        <source>This schema was historized by qgis-versioning. Geostrata can take it over.</source>
        <translation>Ce schéma a été historisé par qgis-versioning. Geostrata peut le reprendre.</translation>
    </message>
    <message>
        <source>This schema is not versioned yet.</source>
        <translation>Ce schéma n’est pas encore versionné.</translation>
    </message>
    <message>
        <source>This project last worked offline in {name}, which holds {count:# pending edit|# pending edits}. Work offline again to go on with {count:it|them}.</source>
        <translation>Ce projet a travaillé hors ligne pour la dernière fois dans {name}, qui contient {count:# modification en attente|# modifications en attente}. Retravaillez hors ligne pour {count:la|les} reprendre.</translation>
    </message>
    <message>
        <source>Try again</source>
        <translation>Réessayer</translation>
    </message>
    <message>
        <source>The server asks for a password.</source>
        <translation>Le serveur demande un mot de passe.</translation>
    </message>
    <message>
        <source>Offline. You can go on editing, and commit later.</source>
        <translation>Hors ligne. Vous pouvez continuer à modifier, et valider plus tard.</translation>
    </message>
    <message>
        <source>A commit was interrupted. Commit again: nothing is sent twice.</source>
        <translation>Une validation a été interrompue. Validez de nouveau : rien n’est envoyé deux fois.</translation>
    </message>
    <message>
        <source>"{message}" is finished when you commit.</source>
        <translation>« {message} » s’achèvera quand vous validerez.</translation>
    </message>
    <message>
        <source>{branch} has {count:# new revision|# new revisions}.</source>
        <translation>{branch} a {count:# nouvelle révision|# nouvelles révisions}.</translation>
    </message>
    <message>
        <source>The project works offline, in this copy.</source>
        <translation>Le projet travaille hors ligne, dans cette copie.</translation>
    </message>
    <message>
        <source>Filters</source>
        <translation>Filtres</translation>
    </message>
    <message>
        <source>Time slider</source>
        <translation>Curseur temporel</translation>
    </message>
    <message>
        <source>With this revision</source>
        <translation>Cette révision</translation>
    </message>
    <message>
        <source>The history is on the server, which cannot be asked now.</source>
        <translation>L’historique est sur le serveur, qui ne peut pas être interrogé pour le moment.</translation>
    </message>
    <message>
        <source>No revision matches.</source>
        <translation>Aucune révision ne correspond.</translation>
    </message>
    <message>
        <source>With these revisions</source>
        <translation>Ces révisions</translation>
    </message>
    <message>
        <source>History</source>
        <translation>Historique</translation>
    </message>
    <message>
        <source>Branches</source>
        <translation>Branches</translation>
    </message>
    <message>
        <source>More</source>
        <translation>Plus</translation>
    </message>
    <message>
        <source>To begin, have the database keep the history of a schema's tables.</source>
        <translation>Pour commencer, faites conserver par la base de données l’historique des tables d’un schéma.</translation>
    </message>
    <message>
        <source>To edit offline or on a branch, copy versioned tables to a file of your own.</source>
        <translation>Pour travailler hors ligne ou sur une branche, copiez des tables versionnées dans votre propre fichier.</translation>
    </message>
    <message>
        <source>Or go on with what exists.</source>
        <translation>Ou continuez avec l’existant.</translation>
    </message>
    <message>
        <source>Reading a revision</source>
        <translation>Lecture d’une révision</translation>
    </message>
    <message>
        <source>Revision {rev} edited no features.</source>
        <translation>La révision {rev} n’a modifié aucune entité.</translation>
    </message>
    <message>
        <source>Reading revision {rev}…</source>
        <translation>Lecture de la révision {rev}…</translation>
    </message>
    <message>
        <source>Select a revision to see what it changed.</source>
        <translation>Sélectionnez une révision pour voir ce qu’elle a modifié.</translation>
    </message>
    <message>
        <source>Revision {rev}: {counts}.</source>
        <translation>Révision {rev} : {counts}.</translation>
    </message>
    <message>
        <source>Not committed yet: {counts}</source>
        <translation>Pas encore validé : {counts}</translation>
    </message>
    <message>
        <source>Show in the Geostrata panel</source>
        <translation>Afficher dans le panneau Geostrata</translation>
    </message>
    <message>
        <source>Refresh</source>
        <translation>Actualiser</translation>
    </message>
    <message>
        <source>{layer} was not saved. {reason} Your edits are still in the layer.</source>
        <translation>{layer} n’a pas été enregistrée. {reason} Vos modifications sont toujours dans la couche.</translation>
    </message>
    <message>
        <source>The fields of {layer} are shared with everyone, so they are changed in the repository.</source>
        <translation>Les champs de {layer} sont communs à tous ; ils se modifient donc dans le dépôt.</translation>
    </message>
    <message>
        <source>{name} is a working copy. To edit it, open it through Geostrata.</source>
        <translation>{name} est une copie de travail. Pour la modifier, ouvrez-la avec Geostrata.</translation>
    </message>
    <message>
        <source>Open it</source>
        <translation>L’ouvrir</translation>
    </message>
    <message>
        <source>Buffered transaction groups can lose edits of a working copy.</source>
        <translation>Les groupes de transactions en mémoire tampon peuvent perdre des modifications d’une copie de travail.</translation>
    </message>
    <message>
        <source>They were switched off for this project.</source>
        <translation>Ils ont été désactivés pour ce projet.</translation>
    </message>
    <message>
        <source>Stop editing all layers, so that they can be switched off, and check that your edits were saved.</source>
        <translation>Quittez l’édition de toutes les couches pour qu’ils puissent être désactivés, et vérifiez que vos modifications ont été enregistrées.</translation>
    </message>
    <message>
        <source>This concerns the new feature {name}.</source>
        <translation>Cela concerne la nouvelle entité {name}.</translation>
    </message>
    <message>
        <source>This concerns a new feature.</source>
        <translation>Cela concerne une nouvelle entité.</translation>
    </message>
    <message>
        <source>Drop that feature's edits</source>
        <translation>Abandonner les modifications de cette entité</translation>
    </message>
    <message>
        <source>Save all layers</source>
        <translation>Enregistrer toutes les couches</translation>
    </message>
    <message>
        <source>Select it</source>
        <translation>La sélectionner</translation>
    </message>
    <message>
        <source>Read all</source>
        <translation>Tout lire</translation>
    </message>
    <message>
        <source>{name} is busy. Wait until its task has ended.</source>
        <translation>{name} est occupée. Attendez la fin de sa tâche.</translation>
    </message>
</context>
</TS>
