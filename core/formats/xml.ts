import { SaxesParser } from 'saxes';

export interface XmlElement {
  attributes: Record<string, string | undefined>;
  text: string;
}

/** Every element of one name. Header extensions are often loose XML, so errors are passed over. */
export function findElements(xml: string, name: string): XmlElement[] {
  const parser = new SaxesParser({ fragment: true, xmlns: false });
  const found: XmlElement[] = [];
  let open: XmlElement | null = null;
  const addText = (text: string): void => {
    if (open) open.text += text;
  };
  parser.on('error', () => undefined);
  parser.on('opentag', (tag) => {
    if (tag.name === name) found.push((open = { attributes: tag.attributes, text: '' }));
  });
  parser.on('closetag', (tag) => {
    if (tag.name === name) open = null;
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.write(xml.replace(/<\?xml[^>]*\?>/, '').replaceAll('\0', '')).close();
  return found;
}

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
  '\n': '&#x0a;',
};

export function escapeXml(text: string): string {
  return text.replace(/[&<>"'\n]/g, (character) => ENTITIES[character]);
}

export interface XmlNode extends XmlElement {
  name: string;
  children: XmlNode[];
}

/** The root of a document. Throws if it is not well formed. */
export function parseXml(xml: string): XmlNode {
  const parser = new SaxesParser({ xmlns: false });
  const open: XmlNode[] = [{ name: '', attributes: {}, text: '', children: [] }];
  const addText = (text: string): void => {
    open[open.length - 1].text += text;
  };
  parser.on('opentag', ({ name, attributes }) => {
    const node = { name, attributes, text: '', children: [] };
    open[open.length - 1].children.push(node);
    open.push(node);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.write(xml.trimStart()).close();
  return open[0].children[0];
}

export function childrenOf(node: XmlNode | undefined, name: string): XmlNode[] {
  return node?.children.filter((child) => child.name === name) ?? [];
}
