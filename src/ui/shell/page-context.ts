import { createContext, use } from 'react';
import type { Page } from '../../workspace/page/page';

export const PageContext = createContext<Page | undefined>(undefined);

export const usePage = () => use(PageContext)!;
